% Maps as balanced trees: t, or t(Key, Value, Height, Left, Right).

empty_assoc(t).

is_assoc(Map) :- nonvar(Map), ( Map = t -> true ; Map = t(_, _, _, Left, Right), is_assoc(Left), is_assoc(Right) ).

a_map(Map) :-
    ( var(Map) -> instantiation_error(Map) ; Map = t -> true ; Map = t(_, _, _, _, _) -> true ; type_error(assoc, Map) ).

list_to_assoc(Pairs, Map) :-
    keysort(Pairs, Sorted),
    ( sort(1, @<, Sorted, Sorted) -> put_pairs(Sorted, t, Map) ; domain_error(unique_key_pairs, Pairs) ).

ord_list_to_assoc(Pairs, Map) :- list_to_assoc(Pairs, Map).

put_pairs([], Map, Map).
put_pairs([K-V|Pairs], Map0, Map) :- '$with_pair'(Map0, K, V, Map1), put_pairs(Pairs, Map1, Map).

get_assoc(Key, Map, Value) :- a_map(Map), '$value_in'(Map, Key, Value).

put_assoc(Key, Map, Value, Changed) :- a_map(Map), '$with_pair'(Map, Key, Value, Changed).

balanced(K, V, L, R, Map) :- '$balanced'(K-V, L, R, Map).

del_assoc(Key, Map, Value, Smaller) :- '$value_in'(Map, Key, Value), without_key(Key, Map, Smaller).

without_key(Key, t(K, V, _, L, R), Map) :-
    compare(Order, Key, K),
    (   Order == (<) -> without_key(Key, L, New), balanced(K, V, New, R, Map)
    ;   Order == (>) -> without_key(Key, R, New), balanced(K, V, L, New, Map)
    ;   del_min_assoc(R, K1, V1, New) -> balanced(K1, V1, L, New, Map)
    ;   Map = L
    ).

min_assoc(t(K, V, _, L, _), Key, Value) :- ( L == t -> Key = K, Value = V ; min_assoc(L, Key, Value) ).
max_assoc(t(K, V, _, _, R), Key, Value) :- ( R == t -> Key = K, Value = V ; max_assoc(R, Key, Value) ).

del_min_assoc(t(K, V, _, L, R), Key, Value, Map) :-
    ( L == t -> Key = K, Value = V, Map = R ; del_min_assoc(L, Key, Value, New), balanced(K, V, New, R, Map) ).
del_max_assoc(Map, Key, Value, Smaller) :- max_assoc(Map, Key, Value), del_assoc(Key, Map, _, Smaller).

gen_assoc(Key, Map, Value) :- assoc_to_list(Map, Pairs), member(Key-Value, Pairs).

map_assoc(_, t, t).
map_assoc(G, t(K, V, H, L, R), t(K, W, H, Left, Right)) :- map_assoc(G, L, Left), call(G, V, W), map_assoc(G, R, Right).

assoc_to_list(Map, Pairs) :- a_map(Map), pairs_onto(Map, Pairs, []).
assoc_to_keys(Map, Keys) :- assoc_to_list(Map, Pairs), pairs_keys(Pairs, Keys).
assoc_to_values(Map, Values) :- assoc_to_list(Map, Pairs), pairs_values(Pairs, Values).

pairs_onto(t, Rest, Rest).
pairs_onto(t(K, V, _, L, R), Pairs, Rest) :- pairs_onto(L, Pairs, [K-V|Later]), pairs_onto(R, Later, Rest).
