//! Where results go. A file is replaced in one step, and only after everything has succeeded.

use std::fs::{self, File, OpenOptions};
use std::io::{self, ErrorKind, Seek, Write};
use std::path::{Path, PathBuf};

use super::report::{Report, Status};

/// Ends a cycle of symbolic links. Linux itself follows no more than 40.
const MOST_LINKS: usize = 64;

pub struct Output {
    target: Target,
    name: String,
    status: Status,
}

enum Target {
    Nowhere,
    Stream(Box<dyn Write + Send>),
    /// A file without a name, which an interrupted run cannot leave behind, and where it belongs.
    Draft(File, PathBuf),
}

impl Output {
    pub fn open(path: Option<&Path>, quiet: bool) -> Result<Self, Report> {
        let path = path.filter(|path| path.as_os_str() != "-");
        let name = path.map_or("standard output".into(), |path| path.display().to_string());
        let target = match path {
            _ if quiet => Ok(Target::Nowhere),
            None => Ok(Target::Stream(Box::new(io::stdout()))),
            Some(path) => Target::file(path),
        };
        let target =
            target.map_err(|error| Report::failure(format!("cannot write {name}: {error}")))?;
        Ok(Self { target, name, status: Status::Yes })
    }

    /// Prints a report. Returns the final status if there is no use in going on.
    pub fn deliver(&mut self, mut report: Report) -> Result<(), Status> {
        let results = std::mem::take(&mut report.results);
        let heading = &std::mem::take(&mut report.heading).into_bytes();
        self.status = self.status.max(report.announce());
        let written = match &mut self.target {
            Target::Nowhere => Ok(()),
            Target::Stream(stream) => {
                write(io::stdout(), heading).and_then(|()| write(stream, &results))
            }
            Target::Draft(draft, _) => {
                // The file is wanted even if nobody reads the heading.
                let _ = write(io::stdout(), heading);
                write(draft, &results)
            }
        };
        written.map_err(|error| {
            self.target = Target::Nowhere;
            // A reader such as `head` has seen all that it wants.
            if error.kind() == ErrorKind::BrokenPipe { self.status } else { self.fail(&error) }
        })
    }

    pub fn finish(&mut self) -> Status {
        let Target::Draft(draft, path) = std::mem::replace(&mut self.target, Target::Nowhere)
        else {
            return self.status;
        };
        if self.status == Status::Error && !path.exists() {
            return Report::failure(format!("{} is not written", self.name)).announce();
        }
        if self.status == Status::Error {
            return Report::failure(format!("{} is left as it was", self.name)).announce();
        }
        let replaced = uninterrupted(|| replace(&path, draft));
        replaced.map_or_else(|error| self.fail(&error), |()| self.status)
    }

    fn fail(&self, error: &io::Error) -> Status {
        Report::failure(format!("cannot write {}: {error}", self.name)).announce()
    }
}

impl Target {
    fn file(path: &Path) -> io::Result<Self> {
        match stream_at(path)? {
            Some(stream) => Ok(Self::Stream(stream)),
            None => {
                let path = links(path).last().unwrap_or_default();
                Ok(Self::Draft(tempfile::tempfile_in(folder(&path))?, path))
            }
        }
    }
}

/// What to write to, if `path` is a device, a pipe or a descriptor, and so cannot be replaced.
fn stream_at(path: &Path) -> io::Result<Option<Box<dyn Write + Send>>> {
    #[cfg(unix)]
    if let Some(number) = links(path).find_map(|link| descriptor(&link)) {
        // Opening it anew would write at another offset than the shell, which shares it.
        let copy = filedescriptor::FileDescriptor::dup(&number).map_err(io::Error::other)?;
        return Ok(Some(Box::new(copy)));
    }
    // Opening an old file proves that we may replace it, and changes nothing in it.
    let old = match OpenOptions::new().append(true).open(path) {
        Ok(file) => file,
        Err(error) if error.kind() == ErrorKind::NotFound => return Ok(None),
        Err(error) => return Err(error),
    };
    let is_special = path.starts_with("/proc") || !old.metadata()?.is_file();
    Ok(if is_special { Some(Box::new(old)) } else { None })
}

fn write(mut target: impl Write, bytes: &[u8]) -> io::Result<()> {
    target.write_all(bytes).and_then(|()| target.flush())
}

/// Removes the file that writing to `path` would replace, if there is one.
pub fn remove(path: &Path) -> Result<(), Report> {
    if path.as_os_str() == "-" || !path.is_file() {
        return Ok(());
    }
    let removed = stream_at(path).and_then(|stream| match stream {
        None => fs::remove_file(links(path).last().unwrap_or_default()),
        Some(_) => Ok(()),
    });
    removed.map_err(|error| Report::failure(format!("cannot write {}: {error}", path.display())))
}

fn folder(path: &Path) -> &Path {
    path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(".".as_ref())
}

/// Puts a whole copy of `draft` in the place of `path`, or changes nothing.
fn replace(path: &Path, mut draft: File) -> io::Result<()> {
    // Creating it ourselves gives the usual permissions, not a temporary file's.
    let create = |new: &Path| OpenOptions::new().write(true).create_new(true).open(new);
    let mut new = tempfile::Builder::new().prefix(".rerail-hoa-").make_in(folder(path), create)?;
    let old = fs::metadata(path).ok();
    if let Some(old) = &old {
        new.as_file().set_permissions(old.permissions())?;
    }
    draft.rewind()?;
    io::copy(&mut draft, new.as_file_mut())?;
    // A crash must not cost the old file. Without one, waiting for the disk would only slow down
    // the model checker that has called us.
    if old.is_some() {
        new.as_file().sync_all()?;
    }
    new.persist(path)?;
    Ok(())
}

/// Puts off an interrupt until `work` is done, which has a temporary file with a name.
#[cfg(unix)]
fn uninterrupted(work: impl FnOnce() -> io::Result<()>) -> io::Result<()> {
    use std::sync::Arc;
    use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};

    use signal_hook::consts::{SIGHUP, SIGINT, SIGTERM};
    use signal_hook::{flag, low_level};

    let (is_done, caught) = (Arc::new(AtomicBool::new(false)), Arc::new(AtomicUsize::new(0)));
    for signal in [SIGHUP, SIGINT, SIGTERM] {
        flag::register_conditional_default(signal, is_done.clone())?;
        flag::register_usize(signal, caught.clone(), signal as usize)?;
    }
    let result = work();
    is_done.store(true, Ordering::SeqCst);
    // A hangup is dropped, as `nohup` may have asked for, and the run is over anyway.
    if let signal @ (SIGINT | SIGTERM) = caught.load(Ordering::SeqCst) as i32 {
        low_level::emulate_default_handler(signal)?;
    }
    result
}

#[cfg(not(unix))]
fn uninterrupted(work: impl FnOnce() -> io::Result<()>) -> io::Result<()> {
    work()
}

/// `path` and the links that it leads through. The last is the file that writing would change.
fn links(path: &Path) -> impl Iterator<Item = PathBuf> {
    let step = |path: &PathBuf| Some(path.parent()?.join(fs::read_link(path).ok()?));
    std::iter::successors(Some(path.to_owned()), step).take(MOST_LINKS)
}

/// The descriptor of this process that `path` names.
#[cfg(unix)]
fn descriptor(path: &Path) -> Option<std::os::fd::RawFd> {
    if let Some(number) =
        ["/dev/stdout", "/dev/stderr"].iter().position(|name| path == Path::new(name))
    {
        return Some(number as i32 + 1);
    }
    let number = ["/dev/fd", "/proc/self/fd"].iter().find_map(|all| path.strip_prefix(all).ok())?;
    number.to_str()?.parse().ok().filter(|&number| number >= 0)
}
