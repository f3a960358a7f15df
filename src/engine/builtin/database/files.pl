% Loading files.

%!  consult(+Files) is det.
%
%   Loads a file, or each of a list. A name in double quotes is a list of characters, and so could
%   be that many files.
consult(Files) :-
    (   \+ is_list(Files)
    ->  '$consult'(Files)
    ;   Files = [First, Second|Rest],
        '$is_text'(Files)
    ->  (   First \== ('.'),
            First \== (/),
            catch('$consult'(First), error(existence_error(source_sink, _), _), fail)
        ->  consult_each([Second|Rest])
        ;   '$consult'(Files)
        )
    ;   consult_each(Files)
    ).

%!  consult_each(+Files) is det.
%
%   Loads each file of a list.
consult_each([]).
consult_each([File|Files]) :-
    '$consult'(File),
    consult_each(Files).

%!  [+File|+Files] is det.
%
%   A list as a goal loads its files.
[File|Files] :-
    '$list'(Files),
    consult_each([File|Files]).

%!  use_module(+Files) is det.
%
%   Accepts a library that is built in, and loads any other file.
use_module(Files) :-
    (   is_list(Files)
    ->  use_each(Files)
    ;   use_each([Files])
    ).

%!  use_module(+File, +Imports) is det.
%
%   Like use_module/1. There are no modules, so every name is imported.
use_module(File, _) :-
    use_each([File]).

%!  use_each(+Files) is det.
%
%   Does use_module/1 for each file of a list.
use_each([]).
use_each([File|Files]) :-
    (   '$built_in_library'(File)
    ->  true
    ;   '$consult'(File)
    ),
    use_each(Files).

%!  ensure_loaded(+File) is det.
%
%   Like consult/1, but it also accepts a library that is built in.
ensure_loaded(File) :-
    (   nonvar(File),
        File = library(_)
    ->  use_module(File)
    ;   consult(File)
    ).

%!  csv_read_file(+File, -Rows) is det.
%
%   Rows has a term row(Cell, ...) for each row of the file.
csv_read_file(File, Rows) :-
    csv_read_file(File, Rows, []).

%!  csv_read_file(+File, -Rows, +Options) is det.
%
%   Like csv_read_file/2, with options for the form of the file and of the rows.
csv_read_file(File, Rows, Options) :-
    '$read_table'(File, Options),
    '$reply'(Rows),
    (   memberchk(arity(Arity), Options),
        \+ memberchk(match_arity(false), Options)
    ->  rows_of_arity(Rows, Arity)
    ;   true
    ).

%!  rows_of_arity(+Rows, ?Arity) is det.
%
%   Raises a domain error unless each row has Arity cells.
rows_of_arity([], _).
rows_of_arity([Row|Rows], Arity) :-
    functor(Row, _, Own),
    (   Own = Arity
    ->  rows_of_arity(Rows, Arity)
    ;   domain_error(row_arity(Arity), Own)
    ).
