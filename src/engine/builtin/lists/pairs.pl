% Key-Value pairs.

%!  pairs_keys_values(?Pairs, ?Keys, ?Values) is nondet.
%
%   Pairs has Key-Value for the items at each place.
pairs_keys_values([], [], []).
pairs_keys_values([Key-Value|Pairs], [Key|Keys], [Value|Values]) :-
    pairs_keys_values(Pairs, Keys, Values).

%!  pairs_keys(?Pairs, ?Keys) is nondet.
%
%   The keys of the pairs.
pairs_keys(Pairs, Keys) :-
    pairs_keys_values(Pairs, Keys, _).

%!  pairs_values(?Pairs, ?Values) is nondet.
%
%   The values of the pairs.
pairs_values(Pairs, Values) :-
    pairs_keys_values(Pairs, _, Values).

%!  group_pairs_by_key(+Pairs, -Groups) is det.
%
%   Groups has Key-Values for each run of pairs with the same key.
group_pairs_by_key([], []).
group_pairs_by_key([Key-Value|Pairs], [Key-[Value|Values]|Groups]) :-
    '$same_key'(Pairs, Key, Values, Rest),
    group_pairs_by_key(Rest, Groups).

%!  transpose_pairs(+Pairs, -Swapped) is det.
%
%   Swapped has Value-Key for each pair, sorted by value.
transpose_pairs(Pairs, Swapped) :-
    pairs_keys_values(Pairs, Keys, Values),
    pairs_keys_values(Unsorted, Values, Keys),
    keysort(Unsorted, Swapped).

%!  map_list_to_pairs(:Goal, +List, -Pairs) is nondet.
%
%   Pairs has each item under the key that Goal gives for it.
map_list_to_pairs(Goal, List, Pairs) :-
    maplist(Goal, List, Keys),
    pairs_keys_values(Pairs, Keys, List).
