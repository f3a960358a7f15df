% Lets GNU Prolog's own solver run the workloads that are written for library(clpfd).
:- op(450, xfx, ..).
:- op(700, xfx, ins).

ins(List, ..(Least, Greatest)) :- fd_domain(List, Least, Greatest).

all_different(List) :- fd_all_different(List).

labeling([ff], List) :- fd_labeling(List, [variable_method(first_fail)]).

label(List) :- fd_labeling(List, []).
