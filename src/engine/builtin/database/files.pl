% Loading files.

% A name in double quotes is a list of characters, and so could be that many files.
consult(Files) :-
    (   \+ is_list(Files) -> '$consult'(Files)
    ;   Files = [First, Second|Rest], '$is_text'(Files)
    ->  (   First \== ('.'), First \== (/), catch('$consult'(First), error(existence_error(source_sink, _), _), fail)
        ->  consult_each([Second|Rest])
        ;   '$consult'(Files)
        )
    ;   consult_each(Files)
    ).

consult_each([]).
consult_each([File|Files]) :- '$consult'(File), consult_each(Files).

[File|Files] :- '$list'(Files), consult_each([File|Files]).

use_module(Files) :- ( is_list(Files) -> use_each(Files) ; use_each([Files]) ).
use_module(File, _) :- use_each([File]).

use_each([]).
use_each([File|Files]) :- ( '$built_in_library'(File) -> true ; '$consult'(File) ), use_each(Files).

ensure_loaded(File) :- ( nonvar(File), File = library(_) -> use_module(File) ; consult(File) ).

csv_read_file(File, Rows) :- csv_read_file(File, Rows, []).
csv_read_file(File, Rows, Options) :-
    '$read_table'(File, Options), '$reply'(Rows),
    ( memberchk(arity(Arity), Options), \+ memberchk(match_arity(false), Options) -> rows_of_arity(Rows, Arity) ; true ).

rows_of_arity([], _).
rows_of_arity([Row|Rows], Arity) :-
    functor(Row, _, Own), ( Own = Arity -> rows_of_arity(Rows, Arity) ; domain_error(row_arity(Arity), Own) ).
