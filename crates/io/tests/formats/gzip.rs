//! What may follow a member of a gzip file.

use std::io::Write;

use persiwave_io::Reader;

use crate::{refused, text};

fn member(content: &str) -> Vec<u8> {
    let mut gzip = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    gzip.write_all(content.as_bytes()).unwrap();
    gzip.finish().unwrap()
}

#[test]
fn zeros_after_a_member_are_padding_and_other_bytes_are_refused() {
    for zeros in [0, 1, 3, 512] {
        let padded = [member("7\n5\n"), vec![0; zeros], member("9\n"), vec![0; zeros]].concat();
        assert_eq!(Reader::new().series(&text(&*padded)).unwrap().value, [[7.0, 5.0, 9.0]]);
        refused(Reader::new().series(&text([&*padded, b"8\n"].concat())), "ends in 2 bytes");
    }
    let whole = member("7\n5\n9\n");
    let cut = [&whole[..whole.len() - 8], &[0; 512]].concat();
    refused(Reader::new().series(&text(cut)), "damaged or cut short");
}
