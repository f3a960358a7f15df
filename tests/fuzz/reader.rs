//! Any text as a script: no panic, and what reads as a term is written so that it reads back.
#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Some((&flags, bytes)) = bytes.split_first() else { return };
    let text = String::from_utf8_lossy(bytes);
    for reply in quorem_fuzz::session(flags & 1 == 1).run(&text) {
        let shown = reply
            .error()
            .into_iter()
            .chain(reply.warnings())
            .map(ToString::to_string)
            .collect::<String>();
        assert!(!shown.contains(|c: char| c.is_control() && c != '\n'), "{shown:?}");
    }
    let codes: Vec<u32> = text.chars().map(u32::from).collect();
    let round_trip = format!(
        "atom_codes(_Text, {codes:?}), catch(term_to_atom(_Term, _Text), _, fail), ground(_Term),
         term_to_atom(_Term, Written), \\+ catch((term_to_atom(_Back, Written), _Back == _Term), error(syntax_error(_), _), fail)"
    );
    // writeq prints '$VAR'(1) as B, as ISO has it.
    if let (Ok(differences), false) =
        (quorem_fuzz::session(false).query(&round_trip), text.contains("$VAR"))
    {
        assert!(differences.is_empty(), "{text:?} came back as {}", differences[0]);
    }
});
