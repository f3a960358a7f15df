% Random choices.

%!  random(-Float) is det.
%
%   Float lies between 0 and 1.
random(Float) :-
    Float is random_float.

%!  random(+Low, +High, -Number) is semidet.
%
%   Number is from Low up to, but not including, High. It is an integer if both bounds are.
random(Low, High, Number) :-
    (   integer(Low),
        integer(High)
    ->  Low < High,
        Number is Low + random(High - Low)
    ;   '$number'(Low),
        '$number'(High),
        Number is Low + (High - Low) * random_float
    ).

%!  random_between(+Low, +High, -Number) is semidet.
%
%   Number is an integer from Low to High.
random_between(Low, High, Number) :-
    '$integer'(Low),
    '$integer'(High),
    Above is High + 1,
    random(Low, Above, Number).

%!  random_member(-Item, +List) is semidet.
%
%   Item is drawn from List.
random_member(Item, List) :-
    '$list'(List),
    length(List, Count),
    random(0, Count, Index),
    nth0(Index, List, Item).

%!  random_select(?Item, ?List, ?Rest) is semidet.
%
%   Takes Item from a random place in List, or puts it at a random place in Rest.
random_select(Item, List, Rest) :-
    (   is_list(List)
    ->  length(List, Count)
    ;   '$list'(Rest),
        length([_|Rest], Count)
    ),
    random(0, Count, Index),
    nth0(Index, List, Item, Rest).

%!  random_permutation(+List, -Shuffled) is det.
%
%   Shuffled has the items of List in a random order.
random_permutation(List, Shuffled) :-
    '$list'(List),
    with_random_keys(List, Pairs),
    keysort(Pairs, Sorted),
    pairs_values(Sorted, Shuffled).

%!  with_random_keys(+List, -Pairs) is det.
%
%   Gives each item a random float as its key.
with_random_keys([], []).
with_random_keys([Item|Items], [Key-Item|Pairs]) :-
    Key is random_float,
    with_random_keys(Items, Pairs).

%!  randseq(+Count, +High, -List) is semidet.
%
%   List has Count different integers from 1 to High, in a random order.
randseq(Count, High, List) :-
    randset(Count, High, Set),
    random_permutation(Set, List).

%!  randset(+Count, +High, -Set) is semidet.
%
%   Set has Count different integers from 1 to High, in rising order.
randset(Count, High, Set) :-
    '$natural'(Count),
    '$natural'(High),
    Count =< High,
    Top is High - Count + 1,
    draw_up(Top, High, t, Set).

%!  draw_up(+Top, +High, +Drawn, -Set) is det.
%
%   Floyd's method, which takes one draw for each item. Drawn is an assoc of those so far.
draw_up(Top, High, Drawn, Set) :-
    (   Top > High
    ->  assoc_to_keys(Drawn, Set)
    ;   random_between(1, Top, Candidate),
        (   get_assoc(Candidate, Drawn, _)
        ->  New = Top
        ;   New = Candidate
        ),
        put_assoc(New, Drawn, drawn, More),
        Next is Top + 1,
        draw_up(Next, High, More, Set)
    ).

%!  maybe is semidet.
%
%   Succeeds half of the time.
maybe :-
    maybe(0.5).

%!  maybe(+Probability) is semidet.
%
%   Succeeds with this probability.
maybe(Probability) :-
    random_float < Probability.
