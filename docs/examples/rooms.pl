% The floor area of rooms whose sizes are listed as 2x3, one to a line.

area(0) --> eos, !.
area(Total) --> integer(Width), "x", integer(Length), eol, area(Rest), { Total is Width * Length + Rest }.
