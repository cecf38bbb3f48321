//! The classes of diagrams.

use persiwave_core::Image;
use persiwave_io::{ImageFormat, Reader, Source};

fn read(bytes: impl Into<Vec<u8>>) -> Result<Vec<String>, String> {
    let read = Reader::new().labels(&Source::new("labels", bytes), 3);
    read.map(|loaded| loaded.value).map_err(|error| error.to_string())
}

#[test]
fn labels_are_lines_or_a_named_column() {
    for text in [
        "y\n#2\nr = 4.3\n",
        "\u{feff}kind\r\ny\r\n#2\r\n\"r = 4.3\"\r\n\r\n",
        ",Label,size\n0,y,1\n,,\n1,#2,2\n2,r = 4.3,3",
        "y;class\n1,5;y\n2,5;#2\n3,5;r = 4.3\n;\n",
    ] {
        assert_eq!(read(text).unwrap(), ["y", "#2", "r = 4.3"], "{text:?}");
    }
}

#[test]
fn an_array_gives_its_numbers_as_labels() {
    let mut bytes = Vec::new();
    ImageFormat::Npy.write(&mut bytes, &[Image::new([3], vec![4.0, 0.0, 2.5]).unwrap()]).unwrap();
    assert_eq!(read(bytes).unwrap(), ["4", "0", "2.5"]);
}

#[test]
fn labels_that_may_not_match_the_diagrams_are_refused() {
    for (text, words) in [
        ("a\nb\n", "2 labels for 3 diagrams"),
        ("label\na\nb\n", "2 labels for 3 diagrams"),
        ("a\n\nb\n", "line 2"),
        ("0,a\n1,b\n2,a\n", "headed label or class"),
        ("a\nb,c\nd\n", "in quotes"),
    ] {
        let refusal = read(text).unwrap_err();
        assert!(refusal.contains(words), "{refusal}");
    }
}
