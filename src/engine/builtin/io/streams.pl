% Standard error, output into text, and writef/2.

%!  current_output(-Stream) is det.
%
%   Output always goes to standard output.
current_output(user_output).

%!  with_output_to(+Sink, :Goal) is semidet.
%
%   Calls Goal once, and gives what it wrote to Sink.
with_output_to(Sink, Goal) :-
    must_be(nonvar, Sink),
    '$capture',
    (   catch(Goal, Ball, true)
    ->  '$captured'(Text)
    ;   '$captured'(_),
        fail
    ),
    (   var(Ball)
    ->  into(Sink, Text)
    ;   throw(Ball)
    ).

%!  into(+Sink, +Text) is semidet.
%
%   Gives a text to a sink such as atom(Atom) or user_error.
into(Sink, Text) :-
    (   Sink = atom(Result)
    ->  Result = Text
    ;   Sink = string(Result)
    ->  atom_string(Text, Result)
    ;   Sink = codes(Result)
    ->  atom_codes(Text, Result)
    ;   Sink = chars(Result)
    ->  atom_chars(Text, Result)
    ;   Sink = user_error
    ->  '$write_error'(Text)
    ;   atom(Sink)
    ->  existence_error(stream, Sink)
    ;   domain_error(output_sink, Sink)
    ).

%!  format(+Sink, +Template, +Arguments) is det.
%
%   Like format/2, into a stream or a text.
format(Sink, Template, Arguments) :-
    (   nonvar(Sink),
        memberchk(Sink, [user_output, user, current_output])
    ->  format(Template, Arguments)
    ;   with_output_to(Sink, '$format'(Template, Arguments))
    ).

%!  '$format'(+Template, +Arguments) is det.
%
%   The built-in format/2, under a name that a program cannot redefine.
'$format'(Template, Arguments) :-
    format(Template, Arguments).

%!  '$format_after_goal'(+Template, +Arguments, +Index) is semidet.
%
%   format/2 comes here when it meets the goal of a ~@, and goes on once that is replaced by its
%   output.
'$format_after_goal'(Template, Arguments, Index) :-
    nth0(Index, Arguments, Goal, Others),
    with_output_to(atom(Text), Goal),
    nth0(Index, Replaced, '$output'(Text), Others),
    format(Template, Replaced).

%!  sformat(-String, +Template) is det.
%
%   Formats into a string, with no arguments.
sformat(String, Template) :-
    sformat(String, Template, []).

%!  sformat(-String, +Template, +Arguments) is det.
%
%   Formats into a string.
sformat(String, Template, Arguments) :-
    format(string(String), Template, Arguments).

%!  write(+Stream, @Term) is det.
%
%   Does write/1 on a stream.
write(Stream, Term) :-
    format(Stream, '~w', [Term]).

%!  writeln(+Stream, @Term) is det.
%
%   Does writeln/1 on a stream.
writeln(Stream, Term) :-
    format(Stream, '~w~n', [Term]).

%!  writeq(+Stream, @Term) is det.
%
%   Does writeq/1 on a stream.
writeq(Stream, Term) :-
    format(Stream, '~q', [Term]).

%!  nl(+Stream) is det.
%
%   Ends the line on a stream.
nl(Stream) :-
    format(Stream, '~n', []).

%!  tab(+Stream, +Expression) is det.
%
%   Writes that many spaces on a stream.
tab(Stream, Expression) :-
    Count is max(0, Expression),
    format(Stream, '~*c', [Count, 32]).

%!  put_char(+Stream, +Char) is det.
%
%   Writes a character on a stream.
put_char(Stream, Char) :-
    char_code(Char, Code),
    format(Stream, '~c', [Code]).

%!  write_term(+Stream, @Term, +Options) is det.
%
%   Does write_term/2 on a stream.
write_term(Stream, Term, Options) :-
    format(Stream, '~W', [Term, Options]).

%!  flush_output(+Stream) is det.
%
%   Only checks the stream, since output is sent without being asked.
flush_output(Stream) :-
    format(Stream, '', []).

%!  ttyflush is det.
%
%   Has no effect, since output is sent without being asked.
ttyflush.

%!  display(@Term) is det.
%
%   Writes a term with quotes and without operators.
display(Term) :-
    write_term(Term, [quoted(true), ignore_ops(true)]).

%!  ansi_format(+Style, +Template, +Arguments) is det.
%
%   Like format/2. The style is ignored.
ansi_format(_, Template, Arguments) :-
    format(Template, Arguments).

%!  put_code(+Code) is det.
%
%   Writes the character with this code.
put_code(Code) :-
    format('~c', [Code]).

%!  put(+Char) is det.
%
%   Writes a character, which may be given as its code.
put(Char) :-
    (   integer(Char)
    ->  put_code(Char)
    ;   format('~a', [Char])
    ).

%!  print_message(+Kind, +Message) is det.
%
%   Writes a message on standard error, unless Kind is silent.
print_message(Kind, Message) :-
    (   Kind == silent
    ->  true
    ;   nonvar(Message),
        Message = format(Template, Arguments)
    ->  format(user_error, Template, Arguments),
        nl(user_error)
    ;   format(user_error, '~w: ~q~n', [Kind, Message])
    ).

%!  writef(+Template) is det.
%
%   Writes a template that has no arguments.
writef(Template) :-
    writef(Template, []).

%!  writef(+Template, +Arguments) is det.
%
%   Writes a template, with an argument for each directive such as %w.
writef(Template, Arguments) :-
    string_chars(Template, Chars),
    write_chars(Chars, Arguments).

%!  swritef(-String, +Template) is det.
%
%   Does writef/1 into a string.
swritef(String, Template) :-
    swritef(String, Template, []).

%!  swritef(-String, +Template, +Arguments) is det.
%
%   Does writef/2 into a string.
swritef(String, Template, Arguments) :-
    string_chars(Template, Chars),
    '$capture',
    catch(write_chars(Chars, Arguments), Ball, true),
    '$captured'(Text),
    (   var(Ball)
    ->  atom_string(Text, String)
    ;   throw(Ball)
    ).

%!  write_chars(+Chars, +Arguments) is det.
%
%   Writes the characters of a template of writef/2.
write_chars([], _).
write_chars([Char|Chars], Arguments) :-
    (   Char == '%',
        placeholder(Chars, Arguments, Rest, Left)
    ->  write_chars(Rest, Left)
    ;   Char == (\),
        Chars = [Letter|Rest],
        memberchk(Letter-Meant, [n-'\n', l-'\n', r-'\r', t-'\t', '%'-'%', (\)-(\)])
    ->  write(Meant),
        write_chars(Rest, Arguments)
    ;   Char == (\),
        escaped_digits(Chars, 3, Digits, Rest),
        Digits \== []
    ->  number_chars(Code, Digits),
        put_code(Code),
        write_chars(Rest, Arguments)
    ;   (   Char == '%',
            Chars = [Letter|_],
            char_type(Letter, alpha),
            Arguments \== []
        ->  '$report_directive'(Letter)
        ;   true
        ),
        write(Char),
        write_chars(Chars, Arguments)
    ).

%!  escaped_digits(+Chars, +Most, -Digits, -Rest) is det.
%
%   Takes up to Most digits from the front of Chars.
escaped_digits(Chars, Most, Digits, Rest) :-
    (   Most > 0,
        Chars = [Digit|Later],
        char_type(Digit, digit)
    ->  Digits = [Digit|More],
        Fewer is Most - 1,
        escaped_digits(Later, Fewer, More, Rest)
    ;   Digits = [],
        Rest = Chars
    ).

%!  placeholder(+Chars, +Arguments, -Rest, -Left) is semidet.
%
%   Writes the directive at the front of Chars. Rest and Left are the characters and arguments after
%   it.
placeholder([f|Rest], Arguments, Rest, Arguments).
placeholder([r|Rest], [Argument, Count|Left], Rest, Left) :-
    (   between(1, Count, _),
        write(Argument),
        fail
    ;   true
    ).
placeholder([d|Rest], [Argument|Left], Rest, Left) :-
    display(Argument).
placeholder([Letter|Rest], [Argument|Left], Rest, Left) :-
    memberchk(Letter-Template, [w-'~w', t-'~p', p-'~p', q-'~q', s-'~s', n-'~c']),
    format(Template, [Argument]).
placeholder([Digit|Chars], [Argument|Left], Rest, Left) :-
    char_type(Digit, digit),
    append(Digits, [Letter|Rest], [Digit|Chars]),
    \+ char_type(Letter, digit),
    !,
    downcase_atom(Letter, Side),
    memberchk(Side-Template, [l-'~w~t~*|', r-'~t~w~*|', c-'~t~w~t~*|']),
    number_chars(Width, Digits),
    format(atom(Text), Template, [Argument, Width]),
    write(Text).
