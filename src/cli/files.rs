//! Files that commands write.

use std::{
    fs::File,
    io,
    path::{Path, PathBuf},
};

use tempfile::NamedTempFile;

use super::Result;

pub fn about(path: &Path) -> impl Fn(io::Error) -> String {
    move |error| format!("cannot use {}: {error}", path.display())
}

/// A file with mode 0600 that gets its name only when it is whole.
pub struct Draft {
    file: NamedTempFile,
    target: PathBuf,
}

fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

impl Draft {
    pub fn beside(target: &Path) -> Result<Self> {
        let file = NamedTempFile::new_in(folder_of(target)).map_err(about(target))?;
        Ok(Self { file, target: target.to_owned() })
    }

    pub fn path(&self) -> &Path {
        self.file.path()
    }

    pub fn file(&self) -> &File {
        self.file.as_file()
    }

    pub fn finish(self) -> Result {
        let failed = about(&self.target);
        self.file.as_file().sync_all().map_err(&failed)?;
        self.file.persist(&self.target).map_err(|error| failed(error.error))?;
        #[cfg(unix)]
        File::open(folder_of(&self.target))
            .and_then(|folder| folder.sync_all())
            .map_err(&failed)?;
        Ok(())
    }
}
