% Grammar rules. They read codes or characters, and write codes.

code(Code) --> [Item], { var(Item), nonvar(Code) -> Item = Code ; '$code'(Item, Code) }.

of_type(Type, Item) --> [Item], { code_type(Item, Type) }.

all_of_type(Type, Items) --> ( of_type(Type, Item) -> { Items = [Item|Rest] }, all_of_type(Type, Rest) ; { Items = [] } ).

text_of(Atomic, List, Rest) :- atom_codes(Atomic, Codes), same_codes(Codes, List, Rest).

same_codes([]) --> [].
same_codes([Code|Codes]) --> code(Code), same_codes(Codes).

digit(Item) --> [Item], { var(Item) -> between(0'0, 0'9, Item) ; '$code'(Item, Code), Code >= 0'0, Code =< 0'9 }.

digits(Items) --> ( { Items = [Item|Rest] }, digit(Item) -> digits(Rest) ; { Items = [] } ).

% The codes of one digit or more, as the front of a list.
some_digits([Code|Codes], Tail) --> digit_code(Code), more_digits(Codes, Tail).

more_digits(Codes, Tail) --> ( digit_code(Code) -> { Codes = [Code|Rest] }, more_digits(Rest, Tail) ; { Codes = Tail } ).

digit_code(Code) --> [Item], { '$code'(Item, Code), Code >= 0'0, Code =< 0'9 }.

signed_digits(Codes, Tail) -->
    ( code(Sign), { Sign == 0'- -> Codes = [Sign|Digits] ; Sign == 0'+, Codes = Digits } -> [] ; { Codes = Digits } ),
    some_digits(Digits, Tail).

integer(N) --> ( { nonvar(N) } -> { '$integer'(N) }, text_of(N) ; signed_digits(Codes, []), { number_codes(N, Codes) } ).

number(N) -->
    (   { nonvar(N) } -> text_of(N)
    ;   signed_digits(Codes, Fraction),
        ( code(0'.), some_digits(Places, Exponent) -> { Fraction = [0'.|Places] } ; { Fraction = Exponent } ),
        ( ( code(0'e) ; code(0'E) ) -> { Exponent = [0'e|Power] }, signed_digits(Power, []) ; { Exponent = [] } ),
        { number_codes(N, Codes) }
    ).

float(N) --> ( { nonvar(N) } -> text_of(N) ; number(Read), { \+ integer(Read), N is float(Read) } ).

xdigit(Weight) --> of_type(xdigit(Weight), _).

xdigits(Weights) --> ( xdigit(Weight) -> { Weights = [Weight|Rest] }, xdigits(Rest) ; { Weights = [] } ).

xinteger(N) -->
    (   { integer(N) } -> { format(atom(Text), '~16r', [N]) }, text_of(Text)
    ;   xdigits([First|Weights]), { in_base_16(Weights, First, N) }
    ).

in_base_16([], N, N).
in_base_16([Weight|Weights], High, N) :- Higher is 16 * High + Weight, in_base_16(Weights, Higher, N).

white --> [Item], { nonvar(Item), '$code'(Item, Code), ( Code =:= 32 -> true ; Code =:= 9 ) }.
whites --> ( white -> whites ; [] ).

blank --> [Item], { nonvar(Item), '$code'(Item, Code), ( Code > 32, Code < 127 -> fail ; code_type(Code, space) ) }.
blanks --> ( blank -> blanks ; [] ).

blanks_to_nl --> ( code(0'\n) -> [] ; blank -> blanks_to_nl ; eos ).

nonblank(Item) --> of_type(graph, Item).
nonblanks(Items) --> all_of_type(graph, Items).

alpha_to_lower(Lower) -->
    [Item],
    {   var(Item) -> Item = Lower
    ;   code_type(Item, alpha), ( integer(Item) -> code_type(Item, to_lower(Lower)) ; downcase_atom(Item, Lower) )
    }.

prolog_var_name(Name) -->
    [First], { code_type(First, upper) -> true ; '$code'(First, 0'_) }, all_of_type(csym, Rest), { '$text_atom'([First|Rest], Name) }.

string([]) --> [].
string([Item|Items]) --> [Item], string(Items).

string_without(Stops, Items) --> { string_codes(Stops, Codes) }, items_until(Codes, Items).

items_until(Stops, Items) -->
    ( [Item], { '$code'(Item, Code), \+ memberchk(Code, Stops) } -> { Items = [Item|Rest] }, items_until(Stops, Rest) ; { Items = [] } ).

eol --> ( code(0'\n) -> [] ; code(0'\r), code(0'\n) -> [] ; eos ).

eos([], []).

remainder(Rest, Rest, []).

atom(Atom) --> { must_be(nonvar, Atom) }, text_of(Atom).

sequence(Element, Items) --> each_item(Items, Element).

each_item([Item|Items], Element) --> call(Element, Item), each_item(Items, Element).
each_item([], _) --> [].

% A separator commits to another item.
sequence(Element, Separator, Items) -->
    (   { Items = [Item|Rest] }, call(Element, Item),
        ( Separator, { Rest = [_|_] } -> !, sequence(Element, Separator, Rest) ; { Rest = [] }, ! )
    ;   { Items = [] }
    ).

sequence(Start, Element, Separator, End, Items) --> Start, sequence(Element, Separator, Items), End, !.

optional(Match, Otherwise) --> ( Match -> [] ; Otherwise, ! ).

foreach(Generator, Element) --> foreach(Generator, Element, []).
foreach(Generator, Element, Separator) --> { findall(Element, Generator, Bodies) }, each_body(Bodies, Separator).

each_body([], _) --> [].
each_body([Body|Bodies], Separator) --> Body, ( { Bodies == [] } -> [] ; Separator, each_body(Bodies, Separator) ).
