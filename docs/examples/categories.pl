% The first clause that fits a payee gives its category.
category(Payee, home) :- contains(Payee, rent).
category(Payee, food) :- member(Word, [bakery, tea]), contains(Payee, Word).
category(_, other).
