% Grammar rules. They read codes or characters, and write codes.

%!  code(?Code)// is semidet.
%
%   One character, as its code.
code(Code) -->
    [Item],
    {   var(Item),
        nonvar(Code)
    ->  Item = Code
    ;   '$code'(Item, Code)
    }.

%!  of_type(+Type, ?Item)// is nondet.
%
%   One item of a type of code_type/2.
of_type(Type, Item) -->
    [Item],
    { code_type(Item, Type) }.

%!  all_of_type(+Type, -Items)// is det.
%
%   As many items of a type as there are.
all_of_type(Type, Items) -->
    (   of_type(Type, Item)
    ->  { Items = [Item|Rest] },
        all_of_type(Type, Rest)
    ;   { Items = [] }
    ).

%!  text_of(+Atomic)// is semidet.
%
%   The characters of an atom or a number.
text_of(Atomic, List, Rest) :-
    atom_codes(Atomic, Codes),
    same_codes(Codes, List, Rest).

%!  same_codes(+Codes)// is semidet.
%
%   The characters with these codes.
same_codes([]) -->
    [].
same_codes([Code|Codes]) -->
    code(Code),
    same_codes(Codes).

%!  digit(?Item)// is nondet.
%
%   One decimal digit.
digit(Item) -->
    [Item],
    {   var(Item)
    ->  between(0'0, 0'9, Item)
    ;   '$code'(Item, Code),
        Code >= 0'0,
        Code =< 0'9
    }.

%!  digits(?Items)// is det.
%
%   As many decimal digits as there are.
digits(Items) -->
    (   { Items = [Item|Rest] },
        digit(Item)
    ->  digits(Rest)
    ;   { Items = [] }
    ).

%!  some_digits(-Codes, ?Tail)// is semidet.
%
%   The codes of one digit or more, as the front of a list.
some_digits([Code|Codes], Tail) -->
    digit_code(Code),
    more_digits(Codes, Tail).

%!  more_digits(-Codes, ?Tail)// is det.
%
%   The codes of as many digits as there are, as the front of a list.
more_digits(Codes, Tail) -->
    (   digit_code(Code)
    ->  { Codes = [Code|Rest] },
        more_digits(Rest, Tail)
    ;   { Codes = Tail }
    ).

%!  digit_code(-Code)// is semidet.
%
%   The code of one digit.
digit_code(Code) -->
    [Item],
    {   '$code'(Item, Code),
        Code >= 0'0,
        Code =< 0'9
    }.

%!  signed_digits(-Codes, ?Tail)// is semidet.
%
%   Like some_digits//2, after an optional sign.
signed_digits(Codes, Tail) -->
    (   code(Sign),
        {   Sign == 0'-
        ->  Codes = [Sign|Digits]
        ;   Sign == 0'+,
            Codes = Digits
        }
    ->  []
    ;   { Codes = Digits }
    ),
    some_digits(Digits, Tail).

%!  integer(?Number)// is semidet.
%
%   An integer, with an optional sign.
integer(Number) -->
    (   { nonvar(Number) }
    ->  { '$integer'(Number) },
        text_of(Number)
    ;   signed_digits(Codes, []),
        { number_codes(Number, Codes) }
    ).

%!  number(?Number)// is semidet.
%
%   An integer or a float.
number(Number) -->
    (   { nonvar(Number) }
    ->  text_of(Number)
    ;   signed_digits(Codes, Fraction),
        (   code(0'.),
            some_digits(Places, Exponent)
        ->  { Fraction = [0'.|Places] }
        ;   { Fraction = Exponent }
        ),
        (   (   code(0'e)
            ;   code(0'E)
            )
        ->  { Exponent = [0'e|Power] },
            signed_digits(Power, [])
        ;   { Exponent = [] }
        ),
        { number_codes(Number, Codes) }
    ).

%!  float(?Number)// is semidet.
%
%   A number that has a point or an exponent, as a float.
float(Number) -->
    (   { nonvar(Number) }
    ->  text_of(Number)
    ;   number(Read),
        {   \+ integer(Read),
            Number is float(Read)
        }
    ).

%!  xdigit(-Weight)// is semidet.
%
%   One hexadecimal digit, as its value.
xdigit(Weight) -->
    of_type(xdigit(Weight), _).

%!  xdigits(-Weights)// is det.
%
%   As many hexadecimal digits as there are, as their values.
xdigits(Weights) -->
    (   xdigit(Weight)
    ->  { Weights = [Weight|Rest] },
        xdigits(Rest)
    ;   { Weights = [] }
    ).

%!  xinteger(?Number)// is semidet.
%
%   An integer in hexadecimal.
xinteger(Number) -->
    (   { integer(Number) }
    ->  { format(atom(Text), '~16r', [Number]) },
        text_of(Text)
    ;   xdigits([First|Weights]),
        { in_base_16(Weights, First, Number) }
    ).

%!  in_base_16(+Weights, +High, -Number) is det.
%
%   Number is High followed by these hexadecimal digits.
in_base_16([], Number, Number).
in_base_16([Weight|Weights], High, Number) :-
    Higher is 16 * High + Weight,
    in_base_16(Weights, Higher, Number).

%!  white// is semidet.
%
%   A space or a tab.
white -->
    [Item],
    {   nonvar(Item),
        '$code'(Item, Code),
        (   Code =:= 32
        ->  true
        ;   Code =:= 9
        )
    }.

%!  whites// is det.
%
%   As many spaces and tabs as there are.
whites -->
    (   white
    ->  whites
    ;   []
    ).

%!  blank// is semidet.
%
%   One character of white space, which may be a line break.
blank -->
    [Item],
    {   nonvar(Item),
        '$code'(Item, Code),
        (   Code > 32,
            Code < 127
        ->  fail
        ;   code_type(Code, space)
        )
    }.

%!  blanks// is det.
%
%   As much white space as there is.
blanks -->
    (   blank
    ->  blanks
    ;   []
    ).

%!  blanks_to_nl// is semidet.
%
%   White space up to the end of the line or of the input.
blanks_to_nl -->
    (   code(0'\n)
    ->  []
    ;   blank
    ->  blanks_to_nl
    ;   eos
    ).

%!  nonblank(?Item)// is nondet.
%
%   One visible character.
nonblank(Item) -->
    of_type(graph, Item).

%!  nonblanks(-Items)// is det.
%
%   As many visible characters as there are.
nonblanks(Items) -->
    all_of_type(graph, Items).

%!  alpha_to_lower(?Lower)// is semidet.
%
%   A letter, digit or underscore, in lower case.
alpha_to_lower(Lower) -->
    [Item],
    {   var(Item)
    ->  Item = Lower
    ;   code_type(Item, alpha),
        (   integer(Item)
        ->  code_type(Item, to_lower(Lower))
        ;   downcase_atom(Item, Lower)
        )
    }.

%!  prolog_var_name(-Name)// is semidet.
%
%   The name of a variable, as an atom.
prolog_var_name(Name) -->
    [First],
    {   code_type(First, upper)
    ->  true
    ;   '$code'(First, 0'_)
    },
    all_of_type(csym, Rest),
    { '$text_atom'([First|Rest], Name) }.

%!  string(?Items)// is nondet.
%
%   Any items, the fewest first.
string([]) -->
    [].
string([Item|Items]) -->
    [Item],
    string(Items).

%!  string_without(+Stops, -Items)// is det.
%
%   The items up to the first that is among Stops.
string_without(Stops, Items) -->
    { string_codes(Stops, Codes) },
    items_until(Codes, Items).

%!  items_until(+Codes, -Items)// is det.
%
%   The items up to the first that has one of these codes.
items_until(Stops, Items) -->
    (   [Item],
        {   '$code'(Item, Code),
            \+ memberchk(Code, Stops)
        }
    ->  { Items = [Item|Rest] },
        items_until(Stops, Rest)
    ;   { Items = [] }
    ).

%!  eol// is semidet.
%
%   The end of a line, or of the input.
eol -->
    (   code(0'\n)
    ->  []
    ;   code(0'\r),
        code(0'\n)
    ->  []
    ;   eos
    ).

%!  eos// is semidet.
%
%   The end of the input.
eos([], []).

%!  remainder(-Rest)// is det.
%
%   All the input that is left.
remainder(Rest, Rest, []).

%!  atom(+Atom)// is semidet.
%
%   The characters of an atom that is given.
atom(Atom) -->
    { must_be(nonvar, Atom) },
    text_of(Atom).

%!  sequence(:Element, ?Items)// is nondet.
%
%   Any number of elements, the most first.
sequence(Element, Items) -->
    each_item(Items, Element).

%!  each_item(?Items, :Element)// is nondet.
%
%   Does sequence//2, with the list first so that it is indexed.
each_item([Item|Items], Element) -->
    call(Element, Item),
    each_item(Items, Element).
each_item([], _) -->
    [].

%!  sequence(:Element, :Separator, ?Items)// is nondet.
%
%   Elements with a separator between them. A separator commits to another item.
sequence(Element, Separator, Items) -->
    (   { Items = [Item|Rest] },
        call(Element, Item),
        (   Separator,
            { Rest = [_|_] }
        ->  !,
            sequence(Element, Separator, Rest)
        ;   { Rest = [] },
            !
        )
    ;   { Items = [] }
    ).

%!  sequence(:Start, :Element, :Separator, :End, ?Items)// is semidet.
%
%   Like sequence//3, between Start and End.
sequence(Start, Element, Separator, End, Items) -->
    Start,
    sequence(Element, Separator, Items),
    End,
    !.

%!  optional(:Match, :Otherwise)// is semidet.
%
%   Match if it can be, and else Otherwise.
optional(Match, Otherwise) -->
    (   Match
    ->  []
    ;   Otherwise,
        !
    ).

%!  foreach(:Generator, :Element)// is nondet.
%
%   Element for each solution of Generator.
foreach(Generator, Element) -->
    foreach(Generator, Element, []).

%!  foreach(:Generator, :Element, :Separator)// is nondet.
%
%   Like foreach//2, with a separator between the elements.
foreach(Generator, Element, Separator) -->
    { findall(Element, Generator, Bodies) },
    each_body(Bodies, Separator).

%!  each_body(+Bodies, :Separator)// is nondet.
%
%   Each grammar body in turn, with a separator between them.
each_body([], _) -->
    [].
each_body([Body|Bodies], Separator) -->
    Body,
    (   { Bodies == [] }
    ->  []
    ;   Separator,
        each_body(Bodies, Separator)
    ).
