use std::any::Any;
use std::fs;
use std::sync::{Arc, Mutex};

use persiwave_core::{Diagram, Monitor, Note, Progress};
use persiwave_io::support::{Column, Frame, read_diagrams, read_files};
use persiwave_io::{FileNote, Parts, Reader};

use crate::{file, refused, text};

#[derive(Default)]
struct Notes(Mutex<Vec<FileNote>>);

impl Progress for Notes {
    fn note(&self, note: &dyn Note) {
        let note: &dyn Any = note;
        self.0.lock().unwrap().push(note.downcast_ref::<FileNote>().unwrap().clone());
    }
}

#[test]
fn like_files_give_each_note_once_and_the_first_error() {
    let folder = tempfile::tempdir().unwrap();
    let write = |name: &str, content: &str| fs::write(folder.path().join(name), content).unwrap();
    ["a", "b", "c"].iter().for_each(|name| write(name, "1,2\n"));
    let notes = Arc::new(Notes::default());
    let reader = Reader::new().monitor(Monitor::new(notes.clone()));
    assert_eq!(read_diagrams(&[folder.path()], &reader).unwrap().len(), 3);
    let notes = notes.0.lock().unwrap().clone();
    assert_eq!((notes.len(), notes[0].others), (1, 2));
    assert!(notes[0].to_string().contains("a and 2 other files: every row is a bar"));

    let tight = Monitor::default().with_max_memory(10);
    refused(read_files(&[folder.path()], &tight, |s| reader.diagrams(s)), "give fewer at a time");
    write("b", &("1,2\n".repeat(50_000) + "late\n"));
    write("c", "early\n");
    refused(read_diagrams(&[folder.path()], &reader), "b, line 50001");
}

#[test]
fn a_frame_is_read_as_its_file_is() {
    let names = ["name", "x", "y", "id"].map(String::from);
    let labels = ["a", "b"].map(String::from);
    let read = |y: &[f64]| {
        let [x, y, id] = [&[0.5, 1.0], y, &[7.0, 8.0]].map(Column::Numbers);
        Frame { name: "a.csv", names: &names, columns: &[Column::Text(&labels), x, y, id] }.clouds()
    };
    let file = Reader::new().clouds(&text("name,x,y,id\na,0.5,2,7\nb,1,3,8\n")).unwrap();
    assert_eq!(file.value[0].coordinates(), [0.5, 2.0, 1.0, 3.0]);
    assert_eq!(read(&[2.0, 3.0]).unwrap(), file);
    refused(read(&[2.0, f64::NAN]), "row 1 of column 3 (\"y\"): NaN");
}

#[test]
fn a_frame_loses_its_totals_and_colours() {
    let names = ["", "x", "y", "z", "red"].map(String::from);
    let labels = ["a", "b", "Total"].map(String::from);
    let mut columns = [Column::Numbers(&[0.5, 2.0, 2.5]); 5];
    columns[0] = Column::Text(&labels);
    let frame = Frame { name: "a.csv", names: &names, columns: &columns }.clouds().unwrap();
    let file = text(",x,y,z,red\na,.5,.5,.5,.5\nb,2,2,2,2\nTotal,2.5,2.5,2.5,2.5\n");
    assert_eq!((frame.value[0].len(), frame.value[0].dim()), (2, 3));
    let file = Reader::new().clouds(&file).unwrap();
    assert_eq!(frame.value, file.value);
    assert_eq!(frame.notes.len() + 1, file.notes.len());
}

#[test]
fn a_frames_index_is_quiet_and_its_bars_are_points() {
    let labels = ["a", "a", "b"].map(String::from);
    let (index, numbers) = (Column::Text(&labels), Column::Numbers(&[0.5, 2.0, 2.5]));
    let read = |names: [&str; 3], values| {
        Frame { name: "a", names: &names.map(String::from), columns: &[index, values, values] }
            .clouds()
    };
    assert_eq!(read(["", "x", "y"], numbers).unwrap().notes.concat(), "");
    let bars = read(["", "birth", "death"], numbers).unwrap();
    assert_eq!(bars.value[0].dim(), 2);
    assert!(bars.notes.concat().contains("read as coordinates"));
    refused(read(["", "x", "y"], index), "the frame holds no points");
}

#[test]
fn values_decide_for_weak_names_and_no_stated_dimension_is_ignored_in_silence() {
    let (apart, joined) = ("pass `.parts(Parts::Dimensions)`", "`.parts(Parts::Diagrams)`");
    // The names, each file's bars, the dimensions of each diagram's bars, and the note.
    for (names, contents, expected, words) in [
        ("out_0 out_1 out_2", "0 1\n0 2|1 2|", "001", joined),
        ("dgm0 dgm1", "-3 inf\n-1 2|1 2", "001", joined),
        ("h0 h1 h2 h3 h4", "0 inf|1 2|2 3||3 4", "0124", joined),
        ("out_0 out_1 out_2", "0.1 1|0.2 2\n0.3 1|0.4 3", "1 11 1", apart),
        ("out_0 out_1", "0 1\n0 inf|0 2\n0 inf", "11 11", apart),
        ("out_0 out_1", "1 inf\n2 3|2 inf\n3 4", "11 11", apart),
        ("h0 h1 h2 h3 h4", "1 2|1 3|1 4|1 5|1 6", "1 1 1 1 1", apart),
        ("dgm1 dgm2", "1 2|2 3", "1 1", apart),
        ("a_H2 b_H2", "1 2|2 3", "1 1", "`.dim(2)`"),
        ("H0", "0 inf", "1", "`.dim(0)`"),
        ("a_H1 b_H1", "1 2|2 3", "1 1", ""),
    ] {
        let folder = tempfile::tempdir().unwrap();
        for (name, content) in names.split(' ').zip(contents.split('|')) {
            fs::write(folder.path().join(format!("{name}.pairs")), content).unwrap();
        }
        let notes = Arc::new(Notes::default());
        let reader = Reader::new().monitor(Monitor::new(notes.clone()));
        let diagrams = read_diagrams(&[folder.path()], &reader).unwrap();
        let spell = |d: &Diagram| d.iter().map(|(dim, _)| dim.to_string()).collect::<String>();
        assert_eq!(diagrams.iter().map(spell).collect::<Vec<_>>().join(" "), expected, "{names}");
        let notes: String = notes.0.lock().unwrap().iter().map(FileNote::to_string).collect();
        assert!(notes.contains(words) && notes.is_empty() == words.is_empty(), "{names}: {notes}");
    }
}

#[test]
fn an_archives_only_array_may_state_its_dimension() {
    let read = |reader: Reader| reader.diagrams(&file("only-h2.npz")).unwrap();
    assert!(read(Reader::new()).notes.concat().contains("`.dim(2)`"));
    for cured in [Reader::new().dim(2), Reader::new().parts(Parts::Dimensions)].map(read) {
        assert_eq!((cured.value[0].bars(2).len(), cured.notes.len()), (1, 0));
    }
}
