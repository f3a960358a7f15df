% Key-Value pairs.

pairs_keys_values([], [], []).
pairs_keys_values([K-V|Pairs], [K|Keys], [V|Values]) :- pairs_keys_values(Pairs, Keys, Values).

pairs_keys(Pairs, Keys) :- pairs_keys_values(Pairs, Keys, _).
pairs_values(Pairs, Values) :- pairs_keys_values(Pairs, _, Values).

group_pairs_by_key([], []).
group_pairs_by_key([K-V|Pairs], [K-[V|Values]|Groups]) :-
    '$same_key'(Pairs, K, Values, Rest), group_pairs_by_key(Rest, Groups).

transpose_pairs(Pairs, Swapped) :-
    pairs_keys_values(Pairs, Keys, Values), pairs_keys_values(Unsorted, Values, Keys), keysort(Unsorted, Swapped).

map_list_to_pairs(Goal, List, Pairs) :- maplist(Goal, List, Keys), pairs_keys_values(Pairs, Keys, List).
