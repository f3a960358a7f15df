% Atoms as text.

atom_concat(Front, Back, Atom) :-
    '$as_atom'(Front, F), '$as_atom'(Back, B), '$as_atom'(Atom, Whole),
    (   var(F), var(B) -> sub_atom(Whole, 0, Length, _, F), sub_atom(Whole, Length, _, 0, B)
    ;   '$join'(F, B, Whole)
    ).

sub_atom(Text, Before, Length, After, Wanted) :-
    atom_length(Text, Total), '$as_atom'(Text, Atom), '$as_atom'(Wanted, Part),
    '$optional_count'(Before), '$optional_count'(Length), '$optional_count'(After),
    ( nonvar(Part) -> atom_length(Part, Length) ; true ),
    (   nonvar(Before) -> true
    ;   nonvar(Length), nonvar(After) -> Before is Total - Length - After, Before >= 0
    ;   nonvar(Part) -> '$find'(Atom, Part, 0, First), each_occurrence(Atom, Part, First, Before)
    ;   '$count'(0, Total, Before)
    ),
    Rest is Total - Before, Rest >= 0,
    ( nonvar(Length) -> true ; nonvar(After) -> Length is Rest - After ; '$count'(0, Rest, Length) ),
    After is Rest - Length, Length >= 0, After >= 0,
    '$slice'(Atom, Before, Length, Part).

% It looks one ahead, so that the last occurrence leaves no choice point.
each_occurrence(Atom, Part, Here, Start) :-
    From is Here + 1,
    ( '$find'(Atom, Part, From, Next) -> ( Start = Here ; each_occurrence(Atom, Part, Next, Start) ) ; Start = Here ).

atomic_list_concat(List, Atom) :- atomic_list_concat(List, '', Atom).
