//! The data folder, and who owns what is in it.

use std::{fs, io, path::Path};

use super::StartError;

pub fn create_data_dir(path: &Path) -> Result<(), StartError> {
    let mut folder = fs::DirBuilder::new();
    #[cfg(unix)]
    std::os::unix::fs::DirBuilderExt::mode(&mut folder, 0o700);
    let created = folder.recursive(true).create(path);
    created.map_err(|source| StartError::DataDir { path: path.to_owned(), source })
}

/// What root makes with `sudo` must still open for the account that the server runs as.
pub fn give_owner_of(model: &Path, file: &fs::File) -> io::Result<()> {
    #[cfg(unix)]
    {
        use std::os::unix::fs::{MetadataExt, fchown};
        let model = fs::metadata(model)?;
        if file.metadata()?.uid() == 0 && model.uid() != 0 {
            fchown(file, Some(model.uid()), Some(model.gid()))?;
        }
    }
    Ok(())
}
