% Standard error, output into text, and writef/2.

current_output(user_output).

with_output_to(Sink, Goal) :-
    must_be(nonvar, Sink), '$capture',
    ( catch(Goal, Ball, true) -> '$captured'(Text) ; '$captured'(_), fail ),
    ( var(Ball) -> into(Sink, Text) ; throw(Ball) ).

into(Sink, Text) :-
    (   Sink = atom(X) -> X = Text
    ;   Sink = string(X) -> atom_string(Text, X)
    ;   Sink = codes(X) -> atom_codes(Text, X)
    ;   Sink = chars(X) -> atom_chars(Text, X)
    ;   Sink = user_error -> '$write_error'(Text)
    ;   atom(Sink) -> existence_error(stream, Sink)
    ;   domain_error(output_sink, Sink)
    ).

format(Sink, Template, Arguments) :-
    (   nonvar(Sink), memberchk(Sink, [user_output, user, current_output]) -> format(Template, Arguments)
    ;   with_output_to(Sink, '$format'(Template, Arguments))
    ).

'$format'(Template, Arguments) :- format(Template, Arguments).

% format/2 comes here when it meets the goal of a ~@, and goes on once that is replaced by its output.
'$format_after_goal'(Template, Arguments, Index) :-
    nth0(Index, Arguments, Goal, Others), with_output_to(atom(Text), Goal),
    nth0(Index, Replaced, '$output'(Text), Others), format(Template, Replaced).

sformat(String, Template) :- sformat(String, Template, []).
sformat(String, Template, Arguments) :- format(string(String), Template, Arguments).

write(Stream, Term) :- format(Stream, '~w', [Term]).
writeln(Stream, Term) :- format(Stream, '~w~n', [Term]).
writeq(Stream, Term) :- format(Stream, '~q', [Term]).
nl(Stream) :- format(Stream, '~n', []).
tab(Stream, Expression) :- Count is max(0, Expression), format(Stream, '~*c', [Count, 32]).
put_char(Stream, Char) :- char_code(Char, Code), format(Stream, '~c', [Code]).
write_term(Stream, Term, Options) :- format(Stream, '~W', [Term, Options]).
flush_output(Stream) :- format(Stream, '', []).
ttyflush.

display(Term) :- write_term(Term, [quoted(true), ignore_ops(true)]).

ansi_format(_, Template, Arguments) :- format(Template, Arguments).

put_code(Code) :- format('~c', [Code]).
put(X) :- ( integer(X) -> put_code(X) ; format('~a', [X]) ).

print_message(Kind, Message) :-
    (   Kind == silent -> true
    ;   nonvar(Message), Message = format(Template, Arguments) -> format(user_error, Template, Arguments), nl(user_error)
    ;   format(user_error, '~w: ~q~n', [Kind, Message])
    ).

writef(Template) :- writef(Template, []).
writef(Template, Arguments) :- string_chars(Template, Chars), write_chars(Chars, Arguments).

swritef(String, Template) :- swritef(String, Template, []).
swritef(String, Template, Arguments) :-
    string_chars(Template, Chars), '$capture',
    catch(write_chars(Chars, Arguments), Ball, true), '$captured'(Text), ( var(Ball) -> atom_string(Text, String) ; throw(Ball) ).

write_chars([], _).
write_chars([Char|Chars], Arguments) :-
    (   Char == '%', placeholder(Chars, Arguments, Rest, Left) -> write_chars(Rest, Left)
    ;   Char == (\), Chars = [Letter|Rest], memberchk(Letter-Meant, [n-'\n', l-'\n', r-'\r', t-'\t', '%'-'%', (\)-(\)])
    ->  write(Meant), write_chars(Rest, Arguments)
    ;   Char == (\), escaped_digits(Chars, 3, Digits, Rest), Digits \== []
    ->  number_chars(Code, Digits), put_code(Code), write_chars(Rest, Arguments)
    ;   ( Char == '%', Chars = [Letter|_], char_type(Letter, alpha), Arguments \== [] -> report_directive(Letter) ; true ),
        write(Char), write_chars(Chars, Arguments)
    ).

escaped_digits(Chars, Most, Digits, Rest) :-
    (   Most > 0, Chars = [Digit|Later], char_type(Digit, digit)
    ->  Digits = [Digit|More], Fewer is Most - 1, escaped_digits(Later, Fewer, More, Rest)
    ;   Digits = [], Rest = Chars
    ).

report_directive(Letter) :-
    atomic_list_concat(['writef has no directive %', Letter, ', so it is written as it stands and takes no argument'], Note), '$report'(Note).

placeholder([f|Rest], Arguments, Rest, Arguments).
placeholder([r|Rest], [X, Count|Left], Rest, Left) :- ( between(1, Count, _), write(X), fail ; true ).
placeholder([d|Rest], [X|Left], Rest, Left) :- display(X).
placeholder([Letter|Rest], [X|Left], Rest, Left) :-
    memberchk(Letter-Template, [w-'~w', t-'~p', p-'~p', q-'~q', s-'~s', n-'~c']), format(Template, [X]).
placeholder([Digit|Chars], [X|Left], Rest, Left) :-
    char_type(Digit, digit), append(Digits, [Letter|Rest], [Digit|Chars]), \+ char_type(Letter, digit), !,
    downcase_atom(Letter, Side), memberchk(Side-Template, [l-'~w~t~*|', r-'~t~w~*|', c-'~t~w~t~*|']),
    number_chars(Width, Digits), format(atom(Text), Template, [X, Width]), write(Text).
