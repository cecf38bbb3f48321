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

/// The labels of four diagrams with these names, and the notes.
fn four(text: &str, names: &[&str]) -> Result<(String, String), String> {
    let names: Vec<String> = names.iter().map(|&name| name.to_owned()).collect();
    let read = Reader::new().labels_by_name(&Source::new("labels", text), 4, &names);
    let read = read.map_err(|error| error.to_string())?;
    Ok((read.value.join(" "), read.notes.join("\n")))
}

#[test]
fn a_file_as_people_save_it_gives_the_clean_labels() {
    for text in [
        "diagram,label\n3,b\n2,b\n1,a\n0,a\n",
        "label;diagram\nb;4\na;1\nb;3\na;2\n",
        "diagram label\n2 b\n0 a\n3 b\n1 a\n",
        "Classes of the four samples\n\ndiagram,label\n0,a\n1,a\n2,b\n3,b\n",
        "sep=;\nClasses, by eye;\n;\ndiagram;class\n0;a\n1;a\n;\n3;b\n2;b\n",
        "Classes of the four samples\n\na\na\nb\nb\n",
        "Classes of the four samples\nlabel\na\na\nb\nb\n",
        "# made in May\n# by eye\na\na\nb\nb\n",
        "diagram,species\n1,a\n0,a\n2,b\n3,b\n",
        "\"\",\"x\"\n\"1\",\"a\"\n\"2\",\"a\"\n\"3\",\"b\"\n\"4\",\"b\"\n",
        "a\r\r\na\r\r\nb\r\r\nb\r\r\n",
        "a,a,b,b\n",
        "Diagram #,label\n3,b\n2,b\n1,a\n0,a\n",
        "diagram|label\n3|b\n2|b\n1|a\n0|a\n",
        "cloud,label\n1,a\n2,a\n1,b\n2,b\n",
    ] {
        assert_eq!(four(text, &[]).map(|read| read.0).as_deref(), Ok("a a b b"), "{text:?}");
    }
}

#[test]
fn a_class_may_be_called_as_a_header_is() {
    let labels = "target other target other";
    for top in ["", "label\n", "target\n"] {
        assert_eq!(four(&(top.to_owned() + &labels.replace(' ', "\n")), &[]).unwrap().0, labels);
    }
}

#[test]
fn rows_are_matched_by_the_names_of_the_diagrams_or_their_files() {
    let table = "file,label\ns10.png,b\ns1.png,a\ns3.png,b\ns2.png,a\n";
    let files = ["d/s1.csv", "d/s2.csv", "d/s3.csv", "d/s10.csv"];
    assert_eq!(four(table, &files).unwrap(), ("a a b b".to_owned(), String::new()));
    let named = "diagram,label\nw,b\nx,a\ny,b\nz,a\n";
    assert_eq!(four(named, &["z", "x", "y", "w"]).unwrap().0, "a a b b");
    assert!(four(named, &["z", "x", "y", "v"]).unwrap_err().contains("no row for v"));
    let numbered = "diagram,label\n3,b\n4,b\n1,a\n2,a\n";
    assert_eq!(four(numbered, &["3.csv", "1.csv", "4.csv", "2.csv"]).unwrap().0, "b a b a");
    for unmatched in [table, named, "subject,label\n3,b\n0,a\n2,b\n1,a\n"] {
        let (labels, notes) = four(unmatched, &[]).unwrap();
        assert!(labels == "b a b a" && notes.contains("in the order of the rows"), "{unmatched}");
    }
}

#[test]
fn what_is_no_class_for_each_diagram_is_refused() {
    for (text, words) in [
        ("0.13\n0.27\n0.81\n0.94\n", "continuous"),
        ("label;n\n0,13;1\n0,27;1\n0,81;1\n0,94;1\n", "continuous"),
        ("diagram,label\n0,a\n0,b\n1,a\n1,b\n", "line 3, column 1: diagram 0 already has a label"),
        ("diagram,label\n0,a\n1,b\n2,a\nTotal,3\n", "\"Total\" is not the number of a diagram"),
        ("a\nb\nnan\nb\n", "missing label"),
        ("a\na\nb\nb\nb\n", "5 labels for 4 diagrams"),
        ("kind\na\n\nb\nb\n", "line 3"),
    ] {
        let refusal = four(text, &[]).unwrap_err();
        assert!(refusal.contains(words), "{refusal}");
    }
    assert_eq!(four("0\n0\n0\n1\n1\n", &[]).unwrap().0, "0 0 1 1");
    assert_eq!(four("4.1\n4.3\n4.1\n4.3\n", &[]).unwrap().0, "4.1 4.3 4.1 4.3");
}
