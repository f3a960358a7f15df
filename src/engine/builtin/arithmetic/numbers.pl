% Counting, and arithmetic that runs in more than one direction.

%!  explain(+Expression) is det.
%
%   Evaluates Expression and prints each step.
explain(Expression) :-
    '$explained'(Expression, Wrapped),
    _ is Wrapped,
    '$write_explanation'.

%!  between(+Low, +High, ?Value) is nondet.
%
%   Value is an integer from Low to High. High may be any number, or inf.
between(Low, High, Value) :-
    (   integer(Low)
    ->  true
    ;   '$integer'(Low)
    ),
    (   var(Value)
    ->  true
    ;   '$integer'(Value)
    ),
    (   number(High)
    ->  (   var(Value)
        ->  Low =< High,
            '$count'(Low, High, Value)
        ;   Low =< Value,
            Value =< High
        )
    ;   (   High == inf
        ;   High == infinite
        )
    ->  (   var(Value)
        ->  count_on(Low, Value)
        ;   Low =< Value
        )
    ;   '$integer'(High)
    ).

%!  '$count'(+Low, +High, -Value) is multi.
%
%   Counts from the integer Low, which is no greater than High.
'$count'(Low, High, Value) :-
    (   integer(High),
        Low >= -0x8000000000000000,
        High =< 0x7fffffffffffffff
    ->  '$count_words'(Low, High, Value)
    ;   count_long(Low, High, Value)
    ).

%!  count_long(+Low, +High, -Value) is multi.
%
%   Counts where a bound does not fit a machine word.
count_long(Low, High, Value) :-
    Next is Low + 1,
    (   Next =< High
    ->  (   Value = Low
        ;   count_long(Next, High, Value)
        )
    ;   Value = Low
    ).

%!  count_on(+Low, -Value) is multi.
%
%   Counts from Low without end, on machine words for as long as they last.
count_on(Low, Value) :-
    Last is max(Low, 0x7fffffffffffffff),
    (   '$count'(Low, Last, Value)
    ;   Next is Last + 1,
        count_on(Next, Value)
    ).

%!  succ(?Number, ?Next) is semidet.
%
%   Both are natural numbers, and Next is one more. One of them must be given.
succ(Number, Next) :-
    (   var(Number)
    ->  '$natural'(Next),
        Next > 0,
        Number is Next - 1
    ;   '$natural'(Number),
        (   var(Next)
        ->  true
        ;   '$natural'(Next)
        ),
        Next is Number + 1
    ).

%!  plus(?Left, ?Right, ?Sum) is semidet.
%
%   Sum is Left + Right. Two of the three must be given.
plus(Left, Right, Sum) :-
    (   number(Left),
        number(Right)
    ->  Sum is Left + Right
    ;   var(Left)
    ->  '$number'(Right),
        '$number'(Sum),
        Left is Sum - Right
    ;   var(Right)
    ->  '$number'(Left),
        '$number'(Sum),
        Right is Sum - Left
    ;   '$number'(Left),
        '$number'(Right)
    ).

%!  divmod(+Dividend, +Divisor, -Quotient, -Remainder) is det.
%
%   Gives the results of div and mod at once.
divmod(Dividend, Divisor, Quotient, Remainder) :-
    Quotient is Dividend div Divisor,
    Remainder is Dividend mod Divisor.

%!  is_prime(+Expression) is semidet.
%
%   The value of Expression is a prime.
is_prime(Expression) :-
    Number is Expression,
    '$is_prime'(Number).

%!  factors(+Expression, -Primes) is det.
%
%   Primes are the prime factors of its value, in rising order.
factors(Expression, Primes) :-
    Number is Expression,
    '$factors'(Number, Primes).

%!  allocate(+Amount, +Weights, -Shares) is det.
%
%   Shares are in proportion to Weights, have the scale of Amount, and add up to it.
allocate(Expression, Weights, Shares) :-
    Amount is Expression,
    '$list'(Weights),
    values_of(Weights, Values),
    '$allocate'(Amount, Values, Shares).

%!  allocate(+Amount, +Places, +Weights, -Shares) is det.
%
%   Like allocate/3, with shares of that many places.
allocate(Expression, Count, Weights, Shares) :-
    Amount is Expression,
    Places is Count,
    '$list'(Weights),
    values_of(Weights, Values),
    '$allocate'(Amount, Places, Values, Shares).

%!  values_of(+Expressions, -Values) is det.
%
%   Evaluates each item.
values_of([], []).
values_of([Expression|Expressions], [Value|Values]) :-
    Value is Expression,
    values_of(Expressions, Values).

%!  '$values'(-Values, +Expressions) is det.
%
%   What is/2 is to an expression, for a list on a line of the calculator.
'$values'(Values, Expressions) :-
    '$list'(Expressions),
    values_of(Expressions, Values).

%!  '$running'(+Index, +Value, -Sum) is det.
%
%   Adds Value to a running sum of a table, and gives the new sum.
'$running'(Index, Value, Sum) :-
    '$running_sum'(Index, SoFar),
    Sum is SoFar + Value,
    '$set_running_sum'(Index, Sum).

%!  '$previous'(+Index, ?Value, -Earlier) is det.
%
%   Keeps a row's Value for the next row of a table. Earlier stays unbound in the first.
'$previous'(Index, Value, Earlier) :-
    (   '$kept'('$previous'(Index), Kept)
    ->  Earlier = Kept
    ;   true
    ),
    '$keep'('$previous'(Index), Value).

%!  '$category'(:Call, -Label) is det.
%
%   Label is the last argument in the first solution of Call, with a list of characters as an atom.
'$category'(Call, Label) :-
    (   call(Call, Value),
        nonvar(Value)
    ->  (   Value = [_|_],
            catch(atom_chars(Text, Value), error(_, _), fail)
        ->  Label = Text
        ;   Label = Value
        )
    ;   functor(Call, Name, Arity),
        throw(error(evaluation_error(undefined), context(Name/Arity, 'no clause gives a value')))
    ).

%!  '$same_value'(@Left, @Right) is semidet.
%
%   What == means on a line of the calculator.
'$same_value'(Left, Right) :-
    (   '$numeric'(Left),
        '$numeric'(Right)
    ->  Left =:= Right
    ;   Left == Right
    ).

%!  '$unifies_by_value'(?Left, ?Right) is semidet.
%
%   What = means on a line of the calculator. Where it can bind a variable, it still does.
'$unifies_by_value'(Left, Right) :-
    (   ground(Left),
        ground(Right)
    ->  '$same_value'(Left, Right)
    ;   Left = Right
    ->  true
    ;   '$numeric'(Left),
        '$numeric'(Right),
        Left =:= Right
    ).

%!  inspect(+Expression) is det.
%
%   Prints one screen about the value.
inspect(Expression) :-
    (   '$inspect'(Expression)
    ->  true
    ;   Value is Expression,
        '$inspect'(Value)
    ).

%!  divisions(+Dividend, +Divisor) is det.
%
%   Prints the ways to divide the two values.
divisions(Dividend, Divisor) :-
    Left is Dividend,
    Right is Divisor,
    '$divisions'(Left, Right).

%!  plot(+Expressions, +Variable, +Low, +High) is det.
%
%   Draws one expression, or each of a list, as Variable runs from Low to High.
plot(Expressions, Variable, From, To) :-
    (   var(Variable)
    ->  true
    ;   '$raise'(uninstantiation_error(Variable), plot/4, bound_plot_variable)
    ),
    Low is From,
    High is To,
    '$plot_points'(Low, High, Points),
    (   is_list(Expressions)
    ->  List = Expressions
    ;   List = [Expressions]
    ),
    curves(List, Variable, Points, Curves),
    '$plot'(Variable, Low, High, Curves).

%!  curves(+Expressions, +Variable, +Points, -Curves) is det.
%
%   Each curve is Expression-Values. An expression that has no value anywhere raises its error.
curves([], _, _, []).
curves([Expression|Expressions], Variable, Points, [Expression-Values|Curves]) :-
    '$shadowing'([Variable], [Variable], Expression, Shadowing),
    '$bag_open'([]),
    (   member(Point, Points),
        sample(Shadowing, Variable, Point, Value),
        '$bag_add'(Value),
        fail
    ;   '$bag_close'(Values)
    ),
    (   member(Some, Values),
        number(Some)
    ->  true
    ;   Values = [First|_],
        throw(First)
    ),
    curves(Expressions, Variable, Points, Curves).

%!  sample(+Expression, +Variable, +Point, -Value) is det.
%
%   Like value_at/4, but a function of integers is drawn in steps.
sample(Expression, Variable, Point, Value) :-
    catch(value_at(Expression, Variable, Point, Value),
          error(type_error(integer, _), _),
          (   Whole is integer(round(Point)),
              value_at(Expression, Variable, Whole, Value)
          )).

%!  value_at(+Expression, +Variable, +Point, -Value) is det.
%
%   Where there is no value, the error stands in its place.
value_at(Expression, Variable, Point, Value) :-
    catch((   Variable = Point,
              Value is Expression
          ),
          error(Fault, Context),
          (   is_gap(Fault)
          ->  Value = error(Fault, Context)
          ;   throw(error(Fault, Context))
          )).

%!  is_gap(+Fault) is semidet.
%
%   This error leaves a gap in a curve, and does not end the plot.
is_gap(evaluation_error(_)).
is_gap(domain_error(not_less_than_zero, _)).
