% Input. One goal reads, and the next takes what was read, since standard input answers in between.

%!  open(+File, +Mode, -Stream) is det.
%
%   Opens a file. The only mode that is allowed is read.
open(File, Mode, Stream) :-
    open(File, Mode, Stream, []).

%!  open(+File, +Mode, -Stream, +Options) is det.
%
%   Like open/3. Of the options, only alias(Name) has an effect.
open(File, Mode, Stream, Options) :-
    must_be(atom, Mode),
    must_be(var, Stream),
    '$list'(Options),
    (   Mode == read
    ->  true
    ;   memberchk(Mode, [write, append, update])
    ->  '$raise'(permission_error(open, source_sink, File), open/4, no_writing)
    ;   domain_error(io_mode, Mode)
    ),
    stream_aliases(Options, Aliases),
    '$open'(File, Aliases),
    '$reply'(Stream).

%!  stream_aliases(+Options, -Aliases) is det.
%
%   Checks the options of open/4, and collects their aliases.
stream_aliases([], []).
stream_aliases([Option|Options], Aliases) :-
    (   \+ ground(Option)
    ->  instantiation_error(Option)
    ;   Option = alias(Name)
    ->  Aliases = [Name|Rest]
    ;   memberchk(Option,
                  [ type(text), encoding(utf8), encoding(text), eof_action(eof_code), bom(true),
                    access(read)
                  ])
    ->  Aliases = Rest
    ;   domain_error(stream_option, Option)
    ),
    stream_aliases(Options, Rest).

%!  close(+Stream) is det.
%
%   Closes a file. The standard streams stay open.
close(Stream) :-
    (   (   Stream == user_output
        ;   Stream == user_error
        )
    ->  true
    ;   '$close'(Stream)
    ).

%!  close(+Stream, +Options) is det.
%
%   Like close/1. The only option is force(Bool), which has no effect.
close(Stream, Options) :-
    '$list'(Options),
    (   member(Option, Options),
        Option \= force(_)
    ->  domain_error(close_option, Option)
    ;   close(Stream)
    ).

%!  exists_file(+File) is semidet.
%
%   There is a file of this name.
exists_file(File) :-
    '$find_file'(File),
    '$reply'(true).

%!  see(+File) is det.
%
%   Makes a file or a stream the current input. Each stream that it opens is kept as seeing(File,
%   Stream, Before), the latest first.
see(File) :-
    open_to_see(Stack),
    (   '$is_stream'(File)
    ->  set_input(File)
    ;   ground(File),
        memberchk(seeing(File, Stream, _), Stack),
        '$is_stream'(Stream)
    ->  set_input(Stream)
    ;   current_input(Before),
        open(File, read, Stream),
        set_input(Stream),
        '$keep'(see(stack), [seeing(File, Stream, Before)|Stack])
    ).

%!  seen is det.
%
%   Closes the current input, and goes back to the one before.
seen :-
    current_input(Stream),
    close(Stream),
    open_to_see(Stack),
    (   selectchk(seeing(_, Stream, Before), Stack, Rest)
    ->  '$keep'(see(stack), Rest),
        (   '$is_stream'(Before)
        ->  set_input(Before)
        ;   true
        )
    ;   true
    ).

%!  open_to_see(-Stack) is det.
%
%   The streams that see/1 has opened.
open_to_see(Stack) :-
    (   '$kept'(see(stack), Found)
    ->  Stack = Found
    ;   Stack = []
    ).

%!  seeing(-Stream) is det.
%
%   The current input, which is user for standard input.
seeing(Stream) :-
    current_input(Current),
    (   Current == user_input
    ->  Stream = user
    ;   Stream = Current
    ).

%!  read(-Term) is det.
%
%   Reads a term from the current input.
read(Term) :-
    read(current_input, Term).

%!  read(+Stream, -Term) is det.
%
%   Reads a term, or gives end_of_file.
read(Stream, Term) :-
    '$read_term'(Stream),
    '$received_term'(Term-_).

%!  read_term(-Term, +Options) is det.
%
%   Reads a term from the current input, with options.
read_term(Term, Options) :-
    read_term(current_input, Term, Options).

%!  read_term(+Stream, -Term, +Options) is det.
%
%   Reads a term, with options. They are checked before any input is taken.
read_term(Stream, Term, Options) :-
    '$list'(Options),
    \+ \+ read_options(Options, _, _, checking),
    '$read_term'(Stream),
    '$received_term'(Read-Names),
    read_options(Options, Read, Names, binding),
    Term = Read.

%!  read_options(+Options, ?Term, ?Names, +Phase) is semidet.
%
%   In the phase checking, this only checks the options. In the phase binding, it binds their
%   arguments.
read_options([], _, _, _).
read_options([Option|Options], Term, Names, Phase) :-
    (   var(Option)
    ->  instantiation_error(Option)
    ;   Option = variables(List)
    ->  (   Phase == checking
        ->  true
        ;   term_variables(Term, List)
        )
    ;   Option = variable_names(List)
    ->  (   Phase == checking
        ->  true
        ;   List = Names
        )
    ;   Option == syntax_errors(error)
    ->  true
    ;   domain_error(read_option, Option)
    ),
    read_options(Options, Term, Names, Phase).

%!  get_char(-Char) is det.
%
%   Takes a character from the current input.
get_char(Char) :-
    get_char(current_input, Char).

%!  get_char(+Stream, -Char) is det.
%
%   Takes a character, or gives end_of_file.
get_char(Stream, Char) :-
    '$read_count'(Stream, 1),
    '$received_char'(Char).

%!  peek_char(-Char) is det.
%
%   Gives the next character of the current input, and leaves it there.
peek_char(Char) :-
    peek_char(current_input, Char).

%!  peek_char(+Stream, -Char) is det.
%
%   Gives the next character or end_of_file, and leaves it there.
peek_char(Stream, Char) :-
    '$peek'(Stream),
    '$received_char'(Char).

%!  get_code(-Code) is det.
%
%   Takes a character from the current input, as its code.
get_code(Code) :-
    get_code(current_input, Code).

%!  get_code(+Stream, -Code) is det.
%
%   Takes a character as its code, or gives -1.
get_code(Stream, Code) :-
    '$read_count'(Stream, 1),
    '$received_code'(Code).

%!  peek_code(-Code) is det.
%
%   Gives the next code of the current input, and leaves it there.
peek_code(Code) :-
    peek_code(current_input, Code).

%!  peek_code(+Stream, -Code) is det.
%
%   Gives the next code or -1, and leaves it there.
peek_code(Stream, Code) :-
    '$peek'(Stream),
    '$received_code'(Code).

%!  skip(+Char) is det.
%
%   Takes the current input up to and including Char.
skip(Char) :-
    skip(current_input, Char).

%!  skip(+Stream, +Char) is det.
%
%   Takes input up to and including Char, which may be a code.
skip(Stream, Char) :-
    (   integer(Char)
    ->  Code = Char
    ;   char_code(Char, Code)
    ),
    repeat,
    get_code(Stream, Next),
    (   Next =:= Code
    ;   Next =:= -1
    ),
    !.

%!  prompt(-Old, +New) is det.
%
%   Accepts only the empty prompt, since none is shown when a program reads.
prompt(Old, New) :-
    Old = '',
    (   New == ''
    ->  true
    ;   must_be(atom, New),
        '$raise'(domain_error(prompt, New), prompt/2, no_prompt)
    ).

%!  at_end_of_stream is semidet.
%
%   The current input has nothing left.
at_end_of_stream :-
    peek_code(current_input, -1).

%!  at_end_of_stream(+Stream) is semidet.
%
%   The stream has nothing left.
at_end_of_stream(Stream) :-
    peek_code(Stream, -1).

%!  next_line(+Stream, -Atom, -Break) is semidet.
%
%   Break is the code that ended the line, or -1. It fails at the end of the input.
next_line(Stream, Atom, Break) :-
    '$read_until'(Stream, '\n'),
    '$received_text'(Atom, Break),
    (   Break == -1
    ->  Atom \== ''
    ;   true
    ).

%!  read_line_to_string(+Stream, -Line) is det.
%
%   Takes a line without its break, or gives end_of_file.
read_line_to_string(Stream, Line) :-
    (   next_line(Stream, Atom, _)
    ->  text_of_atom(Atom, Line)
    ;   Line = end_of_file
    ).

%!  read_line_to_codes(+Stream, -Codes) is det.
%
%   Takes the codes of a line without its break, or gives end_of_file.
read_line_to_codes(Stream, Codes) :-
    (   next_line(Stream, Atom, _)
    ->  atom_codes(Atom, Found)
    ;   Found = end_of_file
    ),
    Codes = Found.

%!  read_line_to_codes(+Stream, -Codes, ?Tail) is det.
%
%   Takes the codes of a line with its break, as the front of a list.
read_line_to_codes(Stream, Codes, Tail) :-
    (   next_line(Stream, Atom, Break)
    ->  atom_codes(Atom, Front)
    ;   Front = [],
        Break = -1
    ),
    (   Break == -1
    ->  Codes = Front,
        Tail = []
    ;   append(Front, [Break|Tail], Codes)
    ).

%!  text_of_atom(+Atom, -String) is det.
%
%   Like atom_string/2, where the atom [] would pass for an empty text.
text_of_atom(Atom, String) :-
    (   Atom == []
    ->  atom_string([91, 93], String)
    ;   atom_string(Atom, String)
    ).

%!  rest_of(+Stream, -Atom) is det.
%
%   Takes all that the stream has left.
rest_of(Stream, Atom) :-
    '$read_until'(Stream, ''),
    '$received_text'(Atom, _).

%!  read_string(+Stream, ?Length, -String) is det.
%
%   Takes up to Length characters, or all of them if Length is unbound.
read_string(Stream, Length, String) :-
    (   var(Length)
    ->  rest_of(Stream, Atom),
        atom_length(Atom, Length)
    ;   '$read_count'(Stream, Length),
        '$received_text'(Atom, _)
    ),
    text_of_atom(Atom, String).

%!  read_string(+Stream, +Separators, +Padding, -Code, -String) is det.
%
%   Takes a field up to a separator, whose code it gives, and strips the padding.
read_string(Stream, Separators, Padding, Code, String) :-
    string_codes(Padding, Pads),
    skip_codes(Stream, Pads),
    '$read_until'(Stream, Separators),
    '$received_text'(Atom, Code),
    text_of_atom(Atom, Field),
    split_string(Field, '', Padding, [Bare]),
    text_to_string(Bare, String).

%!  skip_codes(+Stream, +Codes) is det.
%
%   Takes input for as long as it is among Codes.
skip_codes(Stream, Codes) :-
    (   Codes \== [],
        peek_code(Stream, Code),
        memberchk(Code, Codes)
    ->  get_code(Stream, _),
        skip_codes(Stream, Codes)
    ;   true
    ).

%!  read_stream_to_codes(+Stream, -Codes) is det.
%
%   Takes all that the stream has left, as codes.
read_stream_to_codes(Stream, Codes) :-
    rest_of(Stream, Atom),
    atom_codes(Atom, Codes).

%!  read_file_to_string(+File, -String, +Options) is det.
%
%   The text of a file, as a string.
read_file_to_string(File, String, Options) :-
    whole_file(File, Options, text, Atom),
    text_of_atom(Atom, String).

%!  read_file_to_codes(+File, -Codes, +Options) is det.
%
%   The text of a file, as codes.
read_file_to_codes(File, Codes, Options) :-
    whole_file(File, Options, text, Atom),
    atom_codes(Atom, Codes).

%!  read_file_to_terms(+File, -Terms, +Options) is det.
%
%   The terms of a file, as a list.
read_file_to_terms(File, Terms, Options) :-
    whole_file(File, Options, terms, Found),
    Terms = Found.

%!  whole_file(+File, +Options, +Form, -Content) is det.
%
%   Reads a file as text or as terms, and closes it whatever happens.
whole_file(File, Options, Form, Content) :-
    open(File, read, Stream, Options),
    setup_call_cleanup(true, '$content'(Form, Stream, Content), '$close_file'(Stream)).

%!  '$content'(+Form, +Stream, -Content) is det.
%
%   All that the stream has left, as an atom or as a list of terms.
'$content'(text, Stream, Atom) :-
    rest_of(Stream, Atom).
'$content'(terms, Stream, Terms) :-
    read(Stream, Term),
    (   Term == end_of_file
    ->  Terms = []
    ;   Terms = [Term|Rest],
        '$content'(terms, Stream, Rest)
    ).

%!  '$close_file'(+Stream) is det.
%
%   Closes a stream, under a name that a cleanup goal can reach.
'$close_file'(Stream) :-
    '$close'(Stream).

%!  phrase_from_file(:Body, +File) is nondet.
%
%   The grammar Body matches all of the file.
phrase_from_file(Body, File) :-
    phrase_from_file(Body, File, []).

%!  phrase_from_file(:Body, +File, +Options) is nondet.
%
%   Like phrase_from_file/2, with the options of open/4.
phrase_from_file(Body, File, Options) :-
    whole_file(File, Options, text, Atom),
    phrase_of_atom(Body, Atom).

%!  phrase_from_stream(:Body, +Stream) is nondet.
%
%   The grammar Body matches all that the stream has left.
phrase_from_stream(Body, Stream) :-
    rest_of(Stream, Atom),
    phrase_of_atom(Body, Atom).

%!  phrase_of_atom(:Body, +Atom) is nondet.
%
%   Parses the text as the kind of list that "text" in a grammar rule matches.
phrase_of_atom(Body, Atom) :-
    (   current_prolog_flag(double_quotes, chars)
    ->  atom_chars(Atom, List)
    ;   atom_codes(Atom, List)
    ),
    phrase(Body, List).
