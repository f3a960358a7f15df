% Strings, by way of atoms.

%!  string_chars(?String, ?Chars) is semidet.
%
%   Chars are the characters of String.
string_chars(String, Chars) :-
    (   var(String)
    ->  '$new_string'(Chars, String)
    ;   '$text_atom'(String, Atom),
        atom_chars(Atom, Chars)
    ).

%!  string_codes(?String, ?Codes) is semidet.
%
%   Codes are those of the characters of String.
string_codes(String, Codes) :-
    (   var(String)
    ->  '$new_string'(Codes, String)
    ;   '$text_atom'(String, Atom),
        atom_codes(Atom, Codes)
    ).

%!  string_to_list(?String, ?Codes) is semidet.
%
%   An older name of string_codes/2.
string_to_list(String, Codes) :-
    string_codes(String, Codes).

%!  string_length(+String, -Length) is det.
%
%   String has Length characters.
string_length(String, Length) :-
    '$text_atom'(String, Atom),
    atom_length(Atom, Length).

%!  atom_if_bound(?Text, -Atom) is det.
%
%   Atom has the text, or stays unbound if Text is.
atom_if_bound(Text, Atom) :-
    (   var(Text)
    ->  true
    ;   '$text_atom'(Text, Atom)
    ).

%!  string_if_free(+Atom, ?String) is det.
%
%   Gives String the text of Atom, unless it is bound already.
string_if_free(Atom, String) :-
    (   var(String)
    ->  atom_string(Atom, String)
    ;   true
    ).

%!  string_concat(?Front, ?Back, ?String) is nondet.
%
%   String is Front followed by Back.
string_concat(Front, Back, String) :-
    atom_if_bound(Front, FrontAtom),
    atom_if_bound(Back, BackAtom),
    atom_if_bound(String, Atom),
    atom_concat(FrontAtom, BackAtom, Atom),
    string_if_free(FrontAtom, Front),
    string_if_free(BackAtom, Back),
    string_if_free(Atom, String).

%!  sub_string(+String, ?Before, ?Length, ?After, ?Part) is nondet.
%
%   Like sub_atom/5, for strings.
sub_string(String, Before, Length, After, Part) :-
    '$text_atom'(String, Atom),
    atom_if_bound(Part, PartAtom),
    sub_atom(Atom, Before, Length, After, PartAtom),
    string_if_free(PartAtom, Part).

%!  atom_string(?Atom, ?String) is semidet.
%
%   The two have the same text.
atom_string(Atom, String) :-
    (   var(Atom)
    ->  '$text_atom'(String, Atom)
    ;   '$new_string'(Atom, String)
    ).

%!  string_to_atom(?String, ?Atom) is semidet.
%
%   The two have the same text.
string_to_atom(String, Atom) :-
    (   var(String)
    ->  '$new_string'(Atom, String)
    ;   '$text_atom'(String, Atom)
    ).

%!  text_to_string(+Text, -String) is det.
%
%   Any text, as a string.
text_to_string(Text, String) :-
    '$new_string'(Text, String).

%!  number_string(?Number, ?String) is semidet.
%
%   String spells Number, with any white space around it.
number_string(Number, String) :-
    (   var(String)
    ->  '$number'(Number),
        '$new_string'(Number, String)
    ;   split_string(String, '', ' \t\n', [Bare]),
        '$text_atom'(Bare, Atom),
        atom_number(Atom, Number)
    ).

%!  term_string(?Term, ?String) is semidet.
%
%   Like term_to_atom/2, for a string.
term_string(Term, String) :-
    atom_if_bound(String, Atom),
    term_to_atom(Term, Atom),
    string_if_free(Atom, String).

%!  read_term_from_atom(+Text, -Term, +Options) is det.
%
%   Reads a term from a text. No option is accepted.
read_term_from_atom(Text, Term, Options) :-
    '$list'(Options),
    (   Options = [Option|_]
    ->  domain_error(read_option, Option)
    ;   true
    ),
    '$text_atom'(Text, Atom),
    term_to_atom(Term, Atom).

%!  string_lines(?String, ?Lines) is det.
%
%   Lines are those of String, each without its break.
string_lines(String, Lines) :-
    (   var(String)
    ->  '$list'(Lines),
        append(Lines, [''], Ended),
        atomic_list_concat(Ended, '\n', Atom),
        atom_string(Atom, String)
    ;   split_string(String, '\n', '', Parts),
        (   append(Whole, [Last], Parts),
            string_length(Last, 0)
        ->  Lines = Whole
        ;   Lines = Parts
        )
    ).

%!  name(?Atomic, ?Codes) is semidet.
%
%   Like atom_codes/2, but codes that spell a number give that number.
name(Atomic, Codes) :-
    (   nonvar(Atomic)
    ->  string_codes(Atomic, Codes)
    ;   '$text_atom'(Codes, Atom),
        (   atom_number(Atom, Number)
        ->  Atomic = Number
        ;   Atomic = Atom
        )
    ).

%!  concat_atom(+List, -Atom) is det.
%
%   An older name of atomic_list_concat/2.
concat_atom(List, Atom) :-
    atomic_list_concat(List, Atom).

%!  concat_atom(?List, +Separator, ?Atom) is det.
%
%   An older name of atomic_list_concat/3.
concat_atom(List, Separator, Atom) :-
    atomic_list_concat(List, Separator, Atom).

%!  normalize_space(+Sink, +Text) is det.
%
%   Writes the words of Text with one space between them.
normalize_space(Sink, Text) :-
    split_string(Text, ' \t\n\r', '', Parts),
    words(Parts, Words),
    atomic_list_concat(Words, ' ', Atom),
    format(Sink, '~w', [Atom]).

%!  words(+Parts, -Words) is det.
%
%   The parts that are not empty, as atoms.
words([], []).
words([Part|Parts], Words) :-
    '$text_atom'(Part, Word),
    (   Word == ''
    ->  Words = Rest
    ;   Words = [Word|Rest]
    ),
    words(Parts, Rest).

%!  string_upper(+Text, -String) is det.
%
%   The text in upper case.
string_upper(Text, String) :-
    '$text_atom'(Text, Atom),
    upcase_atom(Atom, Upper),
    '$new_string'(Upper, String).

%!  string_lower(+Text, -String) is det.
%
%   The text in lower case.
string_lower(Text, String) :-
    '$text_atom'(Text, Atom),
    downcase_atom(Atom, Lower),
    '$new_string'(Lower, String).

%!  char_type(?Char, +Type) is nondet.
%
%   Char is of Type. Any character in Type is given as a character.
char_type(Char, Type) :-
    typed(char, Char, Type).

%!  code_type(?Code, +Type) is nondet.
%
%   Code is of Type. Any character in Type is given as a code.
code_type(Code, Type) :-
    typed(code, Code, Type).

%!  typed(+Form, ?Item, +Type) is nondet.
%
%   Form is char or code. An unbound character is looked for among the first 256.
typed(Form, Item, Type) :-
    must_be(callable, Type),
    (   var(Item)
    ->  between(0, 255, Code),
        char_code(Char, Code),
        in_form(Form, Char, Item)
    ;   as_char(Item, Char)
    ),
    has_type(Type, Form, Char).

%!  as_char(+Item, -Char) is det.
%
%   The character for a code, or for a text of one character.
as_char(Item, Char) :-
    (   integer(Item)
    ->  char_code(Char, Item)
    ;   '$text_atom'(Item, Char)
    ).

%!  in_form(+Form, +Char, ?Item) is semidet.
%
%   Item is Char. If it is unbound, it becomes a char or a code, as Form says.
in_form(Form, Char, Item) :-
    (   nonvar(Item)
    ->  as_char(Item, Char)
    ;   Form == char
    ->  Item = Char
    ;   char_code(Char, Item)
    ).

%!  has_type(+Type, +Form, +Char) is semidet.
%
%   Char is of Type.
has_type(digit(Weight), _, Char) :-
    !,
    '$char_class'(Char, digit),
    atom_number(Char, Weight).
has_type(xdigit(Weight), _, Char) :-
    !,
    downcase_atom(Char, Lower),
    sub_atom('0123456789abcdef', Weight, 1, _, Lower),
    !.
has_type(upper(Item), Form, Char) :-
    !,
    '$char_class'(Char, upper),
    downcase_atom(Char, Lower),
    in_form(Form, Lower, Item).
has_type(lower(Item), Form, Char) :-
    !,
    '$char_class'(Char, lower),
    upcase_atom(Char, Upper),
    in_form(Form, Upper, Item).
has_type(to_lower(Item), Form, Char) :-
    !,
    downcase_atom(Char, Lower),
    in_form(Form, Lower, Item).
has_type(to_upper(Item), Form, Char) :-
    !,
    upcase_atom(Char, Upper),
    in_form(Form, Upper, Item).
has_type(Class, _, Char) :-
    '$char_class'(Char, Class).
