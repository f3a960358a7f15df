% Clocks and counts.

%!  statistics(+Key, -Value) is det.
%
%   The time or the calls so far, in the form that SWI-Prolog has for Key.
statistics(Key, Value) :-
    must_be(oneof([cputime, process_cputime, inferences, runtime, walltime, real_time]), Key),
    (   (   Key == cputime
        ;   Key == process_cputime
        )
    ->  Value is cputime
    ;   Key == inferences
    ->  '$checkpoint',
        '$clock'(Value, _)
    ;   Key == runtime
    ->  Now is integer(cputime * 1000),
        since_last(Key, Now, Value)
    ;   get_time(Time),
        (   '$kept'(start(clock), Start)
        ->  true
        ;   Start is Time - cputime,
            '$keep'(start(clock), Start)
        ),
        (   Key == walltime
        ->  Now is integer((Time - Start) * 1000)
        ;   Now is integer(floor(Time))
        ),
        since_last(Key, Now, Value)
    ).

%!  since_last(+Key, +Now, -Value) is det.
%
%   Value is [Now, Since], where Since counts from the last time that Key was asked for.
since_last(Key, Now, [Now, Since]) :-
    (   '$kept'(last(Key), Last)
    ->  Since is Now - Last
    ;   Since = Now
    ),
    '$keep'(last(Key), Now).
