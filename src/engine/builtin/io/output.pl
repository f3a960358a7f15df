% Output.

%!  tab(+Expression) is det.
%
%   Writes that many spaces.
tab(Expression) :-
    Count is Expression,
    '$integer'(Count),
    Width is max(0, Count),
    format('~*c', [Width, 32]).
