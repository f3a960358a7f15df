% Counting, and arithmetic that runs in more than one direction.

explain(Expression) :- '$explained'(Expression, Wrapped), _ is Wrapped, '$write_explanation'.

between(Low, High, X) :-
    ( integer(Low) -> true ; '$integer'(Low) ),
    ( var(X) -> true ; '$integer'(X) ),
    (   number(High) -> ( var(X) -> Low =< High, '$count'(Low, High, X) ; Low =< X, X =< High )
    ;   ( High == inf ; High == infinite ) -> ( var(X) -> count_on(Low, X) ; Low =< X )
    ;   '$integer'(High)
    ).

% Low is an integer, and no greater than High.
'$count'(Low, High, X) :-
    (   integer(High), Low >= -0x8000000000000000, High =< 0x7fffffffffffffff -> '$count_words'(Low, High, X)
    ;   count_long(Low, High, X)
    ).

count_long(Low, High, X) :-
    Next is Low + 1,
    ( Next =< High -> ( X = Low ; count_long(Next, High, X) ) ; X = Low ).

count_on(Low, X) :-
    Last is max(Low, 0x7fffffffffffffff), ( '$count'(Low, Last, X) ; Next is Last + 1, count_on(Next, X) ).

succ(N, Next) :-
    (   var(N) -> '$natural'(Next), Next > 0, N is Next - 1
    ;   '$natural'(N), ( var(Next) -> true ; '$natural'(Next) ), Next is N + 1
    ).

plus(X, Y, Sum) :-
    (   number(X), number(Y) -> Sum is X + Y
    ;   var(X) -> '$number'(Y), '$number'(Sum), X is Sum - Y
    ;   var(Y) -> '$number'(X), '$number'(Sum), Y is Sum - X
    ;   '$number'(X), '$number'(Y)
    ).

divmod(X, Y, Q, R) :- Q is X div Y, R is X mod Y.

is_prime(Expression) :- N is Expression, '$is_prime'(N).

factors(Expression, Primes) :- N is Expression, '$factors'(N, Primes).

allocate(Expression, Weights, Shares) :-
    Amount is Expression, '$list'(Weights), values_of(Weights, Values), '$allocate'(Amount, Values, Shares).

allocate(Expression, Count, Weights, Shares) :-
    Amount is Expression, Places is Count, '$list'(Weights), values_of(Weights, Values),
    '$allocate'(Amount, Places, Values, Shares).

values_of([], []).
values_of([Expression|Expressions], [Value|Values]) :- Value is Expression, values_of(Expressions, Values).

'$running'(Index, Value, Sum) :- '$running_sum'(Index, SoFar), Sum is SoFar + Value, '$set_running_sum'(Index, Sum).

% What == and = mean in a line of the calculator. Where = can bind a variable, it still does.
'$same_value'(X, Y) :- ( '$numeric'(X), '$numeric'(Y) -> X =:= Y ; X == Y ).

'$unifies_by_value'(X, Y) :-
    (   ground(X), ground(Y) -> '$same_value'(X, Y)
    ;   X = Y -> true
    ;   '$numeric'(X), '$numeric'(Y), X =:= Y
    ).

inspect(Expression) :- ( '$inspect'(Expression) -> true ; Value is Expression, '$inspect'(Value) ).

plot(Expressions, X, From, To) :-
    ( var(X) -> true ; throw(error(uninstantiation_error(X), context(plot/4, 'the second argument must be a variable'))) ),
    Low is From, High is To, '$plot_points'(Low, High, Points),
    ( is_list(Expressions) -> List = Expressions ; List = [Expressions] ),
    curves(List, X, Points, Curves), '$plot'(X, Low, High, Curves).

curves([], _, _, []).
curves([Expression|Expressions], X, Points, [Expression-Values|Curves]) :-
    '$bag_open'([]),
    ( member(Point, Points), sample(Expression, X, Point, Value), '$bag_add'(Value), fail ; '$bag_close'(Values) ),
    ( member(Some, Values), number(Some) -> true ; Values = [First|_], throw(First) ),
    curves(Expressions, X, Points, Curves).

% A function of integers is drawn in steps. Where there is no value, the error stands in its place.
sample(Expression, X, Point, Value) :-
    catch(value_at(Expression, X, Point, Value), error(type_error(integer, _), _),
          ( Whole is integer(round(Point)), value_at(Expression, X, Whole, Value) )).

value_at(Expression, X, Point, Value) :-
    catch(( X = Point, Value is Expression ), error(Fault, Context),
          ( is_gap(Fault) -> Value = error(Fault, Context) ; throw(error(Fault, Context)) )).

is_gap(evaluation_error(_)).
is_gap(domain_error(not_less_than_zero, _)).
