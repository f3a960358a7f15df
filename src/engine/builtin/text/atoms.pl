% Atoms as text.

%!  atom_concat(?Front, ?Back, ?Atom) is nondet.
%
%   Atom is Front followed by Back.
atom_concat(Front, Back, Atom) :-
    '$as_atom'(Front, FrontAtom),
    '$as_atom'(Back, BackAtom),
    '$as_atom'(Atom, Whole),
    (   var(FrontAtom),
        var(BackAtom)
    ->  sub_atom(Whole, 0, Length, _, FrontAtom),
        sub_atom(Whole, Length, _, 0, BackAtom)
    ;   '$join'(FrontAtom, BackAtom, Whole)
    ).

%!  sub_atom(+Text, ?Before, ?Length, ?After, ?Part) is nondet.
%
%   Part has Length characters of Text, with Before ahead of it and After behind it.
sub_atom(Text, Before, Length, After, Wanted) :-
    atom_length(Text, Total),
    '$as_atom'(Text, Atom),
    '$as_atom'(Wanted, Part),
    '$optional_count'(Before),
    '$optional_count'(Length),
    '$optional_count'(After),
    (   nonvar(Part)
    ->  atom_length(Part, Length)
    ;   true
    ),
    (   nonvar(Before)
    ->  true
    ;   nonvar(Length),
        nonvar(After)
    ->  Before is Total - Length - After,
        Before >= 0
    ;   nonvar(Part)
    ->  '$find'(Atom, Part, 0, First),
        each_occurrence(Atom, Part, First, Before)
    ;   '$count'(0, Total, Before)
    ),
    Rest is Total - Before,
    Rest >= 0,
    (   nonvar(Length)
    ->  true
    ;   nonvar(After)
    ->  Length is Rest - After
    ;   '$count'(0, Rest, Length)
    ),
    After is Rest - Length,
    Length >= 0,
    After >= 0,
    '$slice'(Atom, Before, Length, Part).

%!  each_occurrence(+Atom, +Part, +Here, -Start) is multi.
%
%   Each place of Part from its occurrence at Here on. It looks one ahead, so that the last
%   occurrence leaves no choice point.
each_occurrence(Atom, Part, Here, Start) :-
    From is Here + 1,
    (   '$find'(Atom, Part, From, Next)
    ->  (   Start = Here
        ;   each_occurrence(Atom, Part, Next, Start)
        )
    ;   Start = Here
    ).

%!  atomic_list_concat(+List, -Atom) is det.
%
%   Joins the texts of the items.
atomic_list_concat(List, Atom) :-
    atomic_list_concat(List, '', Atom).
