% Strings, by way of atoms.

string_chars(String, Chars) :-
    ( var(String) -> '$new_string'(Chars, String) ; '$text_atom'(String, Atom), atom_chars(Atom, Chars) ).

string_codes(String, Codes) :-
    ( var(String) -> '$new_string'(Codes, String) ; '$text_atom'(String, Atom), atom_codes(Atom, Codes) ).

string_to_list(String, Codes) :- string_codes(String, Codes).

string_length(String, Length) :- '$text_atom'(String, Atom), atom_length(Atom, Length).

atom_if_bound(Text, Atom) :- ( var(Text) -> true ; '$text_atom'(Text, Atom) ).

string_if_free(Atom, String) :- ( var(String) -> atom_string(Atom, String) ; true ).

string_concat(Front, Back, String) :-
    atom_if_bound(Front, F), atom_if_bound(Back, B), atom_if_bound(String, S), atom_concat(F, B, S),
    string_if_free(F, Front), string_if_free(B, Back), string_if_free(S, String).

sub_string(String, Before, Length, After, Part) :-
    '$text_atom'(String, Atom), atom_if_bound(Part, P), sub_atom(Atom, Before, Length, After, P), string_if_free(P, Part).

atom_string(Atom, String) :- ( var(Atom) -> '$text_atom'(String, Atom) ; '$new_string'(Atom, String) ).

string_to_atom(String, Atom) :- ( var(String) -> '$new_string'(Atom, String) ; '$text_atom'(String, Atom) ).

text_to_string(Text, String) :- '$new_string'(Text, String).

number_string(Number, String) :-
    (   var(String) -> '$number'(Number), '$new_string'(Number, String)
    ;   split_string(String, '', ' \t\n', [Bare]), '$text_atom'(Bare, Atom), atom_number(Atom, Number)
    ).

term_string(Term, String) :- atom_if_bound(String, Atom), term_to_atom(Term, Atom), string_if_free(Atom, String).

read_term_from_atom(Text, Term, Options) :-
    '$list'(Options), ( Options = [Option|_] -> domain_error(read_option, Option) ; true ),
    '$text_atom'(Text, Atom), term_to_atom(Term, Atom).

string_lines(String, Lines) :-
    (   var(String) -> '$list'(Lines), append(Lines, [''], Ended), atomic_list_concat(Ended, '\n', Atom), atom_string(Atom, String)
    ;   split_string(String, '\n', '', Parts),
        ( append(Whole, [Last], Parts), string_length(Last, 0) -> Lines = Whole ; Lines = Parts )
    ).

name(Atomic, Codes) :-
    (   nonvar(Atomic) -> string_codes(Atomic, Codes)
    ;   '$text_atom'(Codes, Atom), ( atom_number(Atom, Number) -> Atomic = Number ; Atomic = Atom )
    ).

concat_atom(List, Atom) :- atomic_list_concat(List, Atom).
concat_atom(List, Separator, Atom) :- atomic_list_concat(List, Separator, Atom).

normalize_space(Sink, Text) :-
    split_string(Text, ' \t\n\r', '', Parts), words(Parts, Words), atomic_list_concat(Words, ' ', Atom), format(Sink, '~w', [Atom]).

words([], []).
words([Part|Parts], Words) :- '$text_atom'(Part, Word), ( Word == '' -> Words = Rest ; Words = [Word|Rest] ), words(Parts, Rest).

string_upper(Text, String) :- '$text_atom'(Text, Atom), upcase_atom(Atom, Upper), '$new_string'(Upper, String).
string_lower(Text, String) :- '$text_atom'(Text, Atom), downcase_atom(Atom, Lower), '$new_string'(Lower, String).

char_type(X, Type) :- typed(char, X, Type).
code_type(X, Type) :- typed(code, X, Type).

% An unbound character is looked for among the first 256.
typed(Form, X, Type) :-
    must_be(callable, Type),
    ( var(X) -> between(0, 255, Code), char_code(Char, Code), in_form(Form, Char, X) ; as_char(X, Char) ),
    has_type(Type, Form, Char).

as_char(X, Char) :- ( integer(X) -> char_code(Char, X) ; '$text_atom'(X, Char) ).

in_form(Form, Char, X) :- ( nonvar(X) -> as_char(X, Char) ; Form == char -> X = Char ; char_code(Char, X) ).

has_type(digit(Weight), _, Char) :- !, '$char_class'(Char, digit), atom_number(Char, Weight).
has_type(xdigit(Weight), _, Char) :- !, downcase_atom(Char, Lower), sub_atom('0123456789abcdef', Weight, 1, _, Lower), !.
has_type(upper(X), Form, Char) :- !, '$char_class'(Char, upper), downcase_atom(Char, Lower), in_form(Form, Lower, X).
has_type(lower(X), Form, Char) :- !, '$char_class'(Char, lower), upcase_atom(Char, Upper), in_form(Form, Upper, X).
has_type(to_lower(X), Form, Char) :- !, downcase_atom(Char, Lower), in_form(Form, Lower, X).
has_type(to_upper(X), Form, Char) :- !, upcase_atom(Char, Upper), in_form(Form, Upper, X).
has_type(Class, _, Char) :- '$char_class'(Char, Class).
