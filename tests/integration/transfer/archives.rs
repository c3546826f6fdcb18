//! Files that are packed.

use std::io::{Cursor, Write};

use flate2::{Compression, write::GzEncoder};
use keyward::transfer::Options;
use zip::{ZipWriter, write::SimpleFileOptions};

use super::{Mover, counts, read, sample};

fn gzip(bytes: &[u8]) -> Vec<u8> {
    let mut packed = GzEncoder::new(Vec::new(), Compression::fast());
    packed.write_all(bytes).unwrap();
    packed.finish().unwrap()
}

fn zip(files: &[(&str, &[u8])]) -> Vec<u8> {
    let mut archive = ZipWriter::new(Cursor::new(Vec::new()));
    for (name, content) in files {
        archive.start_file(*name, SimpleFileOptions::default()).unwrap();
        archive.write_all(content).unwrap();
    }
    archive.finish().unwrap().into_inner()
}

#[tokio::test]
async fn a_zip_of_a_folder_gives_its_users_without_a_systems_litter() {
    let [realm, first, second] = ["realm", "users-0", "users-1"]
        .map(|part| sample(&format!("keycloak-directory/shop-{part}.json")));
    let archive = zip(&[
        ("export/shop-realm.json", &realm),
        ("export/shop-users-0.json", &first),
        ("export/shop-users-1.json.gz", &gzip(&second)),
        ("export/.DS_Store", b"\0\0\0\x01Bud1"),
        ("__MACOSX/export/x", b"\0\x05\x16\x07"),
    ]);
    assert_eq!(counts(&Mover::new().await.import(archive).await.ok()), [2, 0, 0]);
}

#[tokio::test]
async fn nothing_is_stored_if_any_file_cannot_be_read() {
    let (mover, good) = (Mover::new().await, sample("django-is-active.csv"));
    let packed = gzip(&good);
    let export = mover.export().await;
    for (bad, cause) in [
        (zip(&[("notes.txt", b"To do")]), "in notes.txt, the file is not JSON"),
        (packed[..packed.len() - 9].to_vec(), "in file 2, the archive cannot be unpacked"),
        (gzip(&gzip(&packed)), "archives of archives"),
        (zip(&[("[Content_Types].xml", b"<Types/>")]), "workbook"),
        (b"[{\"email\": \"a@example.com\"},".to_vec(), "cut short"),
        (export.into(), "by itself"),
    ] {
        let message = mover.import_all(&[&good, &bad], &[]).await.refuses_field("file");
        assert!(message.contains(cause), "{message} does not say {cause}");
    }
    assert!(mover.records().await.is_empty());
}

#[test]
fn what_archives_hold_is_limited_for_all_together() {
    let options = Options { max_unpacked_bytes: 1 << 20, ..Options::default() };
    let half = format!("email\na@example.com\n{}", "\n".repeat(600_000));
    assert!(read(&gzip(half.as_bytes()), &options).is_ok());
    for packed in [
        gzip(half.repeat(2).as_bytes()),
        zip(&[("a.csv", half.as_bytes()), ("b.csv", half.as_bytes())]),
    ] {
        assert!(read(&packed, &options).err().unwrap().to_string().contains("at most 1 MiB"));
    }
}
