% Output.

tab(Expression) :- Count is Expression, '$integer'(Count), Width is max(0, Count), format('~*c', [Width, 32]).
