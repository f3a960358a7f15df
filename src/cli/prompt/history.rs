//! The history file: one entry a line, with `\n` for a line break and `\\` for a backslash.
//!
//! Each entry is appended in one write and nothing is ever rewritten, so neither a kill nor a
//! second prompt can cost an entry. A history that cannot be kept is no error.

use std::fs::{DirBuilder, File, OpenOptions};
use std::io::{self, Read, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};

/// How many of the latest entries the arrow keys reach, and from how much of the file's end.
pub const RECALLED_ENTRIES: usize = 10_000;
const RECALLED_BYTES: u64 = 4 << 20;

pub struct History(Option<PathBuf>);

impl History {
    pub fn locate() -> Self {
        let usual = || {
            Some(dirs::state_dir().or_else(dirs::data_local_dir)?.join("quorem").join("history"))
        };
        History(std::env::var_os("QUOREM_HISTORY").map(PathBuf::from).or_else(usual))
    }

    pub fn entries(&self) -> Vec<String> {
        let text = self.0.as_deref().and_then(|path| read_end(path).ok()).unwrap_or_default();
        let decode = |line: &str| {
            line.split("\\\\").map(|part| part.replace("\\n", "\n")).collect::<Vec<_>>().join("\\")
        };
        text.lines().map(decode).collect()
    }

    pub fn append(&self, entry: &str) {
        let line = entry.replace('\\', "\\\\").replace('\n', "\\n") + "\n";
        let _ = self.0.as_deref().map(|path| append_line(path, line));
    }
}

fn read_end(path: &Path) -> io::Result<String> {
    let mut file = File::open(path)?;
    let skipped = file.metadata()?.len().saturating_sub(RECALLED_BYTES);
    file.seek(SeekFrom::Start(skipped))?;
    let mut bytes = Vec::new();
    file.take(RECALLED_BYTES).read_to_end(&mut bytes)?;
    let text = String::from_utf8_lossy(&bytes);
    Ok(if skipped > 0 {
        text.split_once('\n').map_or("", |(_, whole_lines)| whole_lines)
    } else {
        &text
    }
    .into())
}

fn append_line(path: &Path, mut line: String) -> io::Result<()> {
    let mut folders = DirBuilder::new();
    #[cfg(unix)]
    std::os::unix::fs::DirBuilderExt::mode(&mut folders, 0o700);
    path.parent().map_or(Ok(()), |folder| folders.recursive(true).create(folder))?;
    let mut options = OpenOptions::new();
    #[cfg(unix)]
    std::os::unix::fs::OpenOptionsExt::mode(&mut options, 0o600);
    let mut file = options.read(true).append(true).create(true).open(path)?;
    // A full disk or an editor may have left the last line unfinished.
    let mut last = [b'\n'];
    if file.seek(SeekFrom::End(-1)).and_then(|_| file.read_exact(&mut last)).is_ok()
        && last != [b'\n']
    {
        line.insert(0, '\n');
    }
    file.write_all(line.as_bytes())
}
