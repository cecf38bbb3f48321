//! Series, images and volumes. `make_images.py` made the files.

use std::io::Write;

use persiwave_core::{Image, Monitor};
use persiwave_io::support::read_files;
use persiwave_io::{Kind, Reader, Source};

use crate::{refused, text};

fn file(name: &str) -> Source {
    crate::file(&format!("images/{name}"))
}

/// The one image, and the notes.
#[track_caller]
pub(crate) fn read(source: &Source) -> (Image, String) {
    let loaded = Reader::new().images(source).unwrap();
    let [image] = loaded.value.try_into().unwrap();
    (image, loaded.notes.join("\n"))
}

fn stack(source: &Source) -> Vec<Image> {
    Reader::new().stack(true).images(source).unwrap().value
}

/// Each value is a function of its place.
pub(crate) fn counting(shape: &[usize], value: impl Fn(f64) -> f64) -> Image {
    let places = 0..shape.iter().product::<usize>();
    Image::new(shape, places.map(|place| value(place as f64)).collect()).unwrap()
}

#[test]
fn grey_values_are_kept_without_a_note() {
    let is = |names: &[&str], value: fn(f64) -> f64| {
        for name in names {
            assert_eq!(read(&file(name)), (counting(&[3, 11], value), String::new()), "{name}");
        }
    };
    is(&["grey.png", "grey.bmp", "grey.pgm", "grey.tif", "grey-lzw.tif"], |x| 7.0 * x);
    is(&["grey-rgba.png"], |x| 7.0 * x);
    is(&["deep.png", "deep.pgm", "deep.tif"], |x| 2001.0 * x);
    is(&["bits.png", "bits.tif"], |x| f64::from(x % 4.0 == 0.0));
    is(&["bits.bmp"], |x| 255.0 * f64::from(x % 4.0 == 0.0));
    let plain = text("P2\n# by hand\n3 2\n9\n0 1 2\n3 4 5\n");
    assert_eq!(read(&plain).0, counting(&[2, 3], |x| x));
}

#[test]
fn colour_becomes_pillows_grey_with_a_note() {
    let is = |names: &[&str], grey: &str, tolerance: f64| {
        let expected = read(&file(&format!("{grey}.txt"))).0;
        for name in names {
            let (image, notes) = read(&file(name));
            assert_eq!(image.shape(), expected.shape());
            let mut pairs = image.values().iter().zip(expected.values());
            assert!(pairs.all(|(a, b)| (a - b).abs() <= tolerance), "{name}");
            assert!(notes.contains("colour is read as grey"), "{name}");
            assert_eq!(notes.contains("transparency"), ["clear.png", "masks.bmp"].contains(name));
        }
    };
    is(&["colour.png", "colour.bmp", "colour.ppm", "clear.png"], "colour.png", 0.0);
    is(&["colour.tif", "colour-planes.tif"], "colour.png", 0.0);
    is(&["palette.png", "palette.bmp"], "palette.png", 0.0);
    is(&["masks.bmp"], "masks.bmp", 0.0);
    is(&["short.bmp"], "short.bmp", 0.0);
    // JPEG leaves a decoder some freedom in rounding.
    is(&["colour.jpg"], "colour.jpg", 1.0);
}

#[test]
fn pages_are_a_volume_or_a_stack() {
    assert_eq!(read(&file("volume.tif")).0, counting(&[2, 3, 5], |x| x / 8.0 - 1.0));
    assert_eq!(stack(&file("volume.tif"))[1], counting(&[3, 5], |x| (x + 15.0) / 8.0 - 1.0));
    assert_eq!(stack(&file("grey.png")), [counting(&[3, 11], |x| 7.0 * x)]);
    refused(Reader::new().images(&file("uneven.tif")), "page 1 has shape [3, 5]");
    assert_eq!(stack(&file("uneven.tif")).len(), 2);
    assert!(read(&file("channels.tif")).1.contains("channels=2"));
    assert_eq!(read(&file("unlisted.tif")).0, counting(&[2, 3, 5], |x| x));
    refused(Reader::new().images(&file("palette.tif")), "has a palette");
}

#[test]
fn a_picture_that_is_cut_short_is_refused_unless_all_its_pixels_are_there() {
    for name in ["grey.png", "grey.bmp", "deep.pgm", "grey-lzw.tif", "volume.tif", "colour.jpg"] {
        let (source, whole) = (file(name), read(&file(name)).0);
        for length in 20..source.bytes().len() {
            if let Ok(loaded) = Reader::new().images(&text(&source.bytes()[..length])) {
                assert_eq!(loaded.value[0], whole, "{name} at {length}");
            }
        }
    }
}

#[test]
fn a_header_that_claims_more_than_the_budget_is_refused() {
    let patched = |name: &str, at: usize, claim: &[u8]| {
        let mut bytes = file(name).bytes().to_vec();
        bytes[at..at + claim.len()].copy_from_slice(claim);
        bytes
    };
    let find = |name: &str, mark: &[u8]| {
        file(name).bytes().windows(mark.len()).position(|window| window == mark).unwrap()
    };
    let mut png = patched("grey.png", 16, &[0, 1, 0, 0, 0, 1, 0, 0]);
    let mut checksum = flate2::Crc::new();
    checksum.update(&png[12..29]);
    png[29..33].copy_from_slice(&checksum.sum().to_be_bytes());
    for bytes in [
        png,
        patched("grey.bmp", 18, &[0, 0, 1, 0, 0, 0, 1, 0]),
        patched("colour.jpg", find("colour.jpg", b"\xff\xc0") + 5, &[0xf0; 4]),
        patched("grey.tif", find("grey.tif", b"\0\x01\x04\0\x01\0\0\0") + 8, &[0x70; 4]),
        b"P5\n65536 65536\n255\n\0".to_vec(),
    ] {
        refused(Reader::new().images(&text(bytes)), "memory budget");
    }
}

#[test]
fn the_pixels_of_many_files_share_the_budget() {
    let folder = tempfile::tempdir().unwrap();
    let picture = [b"P5\n100 100\n255\n".as_slice(), &[1; 10_000]].concat();
    for number in 0..5 {
        std::fs::write(folder.path().join(format!("{number}.pgm")), &picture).unwrap();
    }
    let within = |bytes| {
        let monitor = Monitor::default().with_max_memory(bytes);
        let reader = Reader::new().monitor(monitor.clone());
        read_files(&[folder.path()], &monitor, |source| reader.images(source))
    };
    assert_eq!(within(500_000).unwrap().len(), 5);
    refused(within(300_000), "give fewer at a time");
}

#[test]
fn other_readers_name_the_command_for_pictures() {
    for name in ["grey.png", "grey.bmp", "grey.pgm", "grey.tif", "colour.jpg"] {
        let (reader, source) = (Reader::new(), file(name));
        assert_eq!(reader.kind(&source).unwrap().value, Kind::Images);
        refused(reader.spaces(&source), "image; `persiwave cubical`");
        refused(reader.diagrams(&source), "image; `persiwave cubical`");
    }
    for table in ["P2 1 2 3\nP3 4 5 6\n", "P5\n1\n2\n3\n", "BMI,Age,Weight(kg)\n20,30,60\n"] {
        assert!(Reader::new().clouds(&text(table)).is_ok());
    }
}

#[test]
fn an_array_is_one_image_unless_it_is_a_stack() {
    let (volume, notes) = read(&file("labelled.npz"));
    assert_eq!(volume, counting(&[2, 3, 5], |x| x));
    assert!(notes.contains("\"labels\""));
    assert_eq!(stack(&file("labelled.npz"))[1], counting(&[3, 5], |x| x + 15.0));
    let labels = Reader::new().array("labels");
    assert_eq!(labels.series(&file("labelled.npz")).unwrap().value, [[4.0, 7.0]]);
    assert_eq!(labels.stack(true).series(&file("labelled.npz")).unwrap().value, [[4.0, 7.0]]);
    assert_eq!(stack(&file("volumes-fortran.npy"))[1], counting(&[2, 3, 4], |x| x + 24.0));
    refused(Reader::new().images(&file("volumes-fortran.npy")), "`.stack(true)`");
    let second = Reader::new().columns(["2"]).series(&crate::file("cloud-fortran-big.npy"));
    assert_eq!(second.unwrap().value, [[1234.25, 2.125, 0.001, 1.0]]);
}

fn npy(shape: &str, values: &[f64]) -> Source {
    let header = format!("{{'descr': '<f8', 'fortran_order': False, 'shape': ({shape})}}");
    let mut bytes = [b"\x93NUMPY\x01\0".as_slice(), &[header.len() as u8, 0]].concat();
    bytes.extend(header.bytes().chain(values.iter().flat_map(|value| value.to_le_bytes())));
    text(bytes)
}

#[test]
fn a_doubtful_array_gets_a_note_and_a_bad_one_an_error() {
    assert!(read(&npy("5, 6, 3", &[0.0; 90])).1.contains("if it holds colours"));
    assert_eq!(read(&npy("3, 3, 3", &[0.0; 27])).1, "");
    let holed = npy("2, 2", &[0.0, 1.0, f64::NAN, 3.0]);
    refused(Reader::new().images(&holed), "index [1, 0] is NaN");
    refused(Reader::new().stack(true).images(&holed), "image 1: the value at index [0] is NaN");
    refused(Reader::new().stack(true).images(&npy("0, 4", &[])), "holds no values");
    refused(Reader::new().images(&npy("", &[1.0])), "0 axes");
}

#[test]
fn a_table_is_an_image_and_a_row_or_a_column_is_a_series() {
    let series = counting(&[4], |x| x + 0.5);
    for table in ["0.5,1.5,2.5,3.5", "0.5\n1.5\n2.5\n3.5\n", ",level\n0,0.5\n1,1.5\n2,2.5\n3,3.5\n"]
    {
        assert_eq!(read(&text(table)).0, series);
    }
    let table = text("5;6;7\r\n8;9;10\r\n");
    assert_eq!(read(&table), (counting(&[2, 3], |x| x + 5.0), String::new()));
    assert_eq!(stack(&table), [counting(&[3], |x| x + 5.0), counting(&[3], |x| x + 8.0)]);
    refused(Reader::new().series(&table), "shape [2, 3], but a series");
    assert!(read(&text("flow,level\n0,4\n1,6\n")).1.contains("pick its column"));
    assert!(read(&text("level\n7\n\n8\n9\n")).1.contains("closed up over 1 line"));
    assert_eq!(read(&text("7 inf\n-inf 8\n")).0.values()[1], f64::INFINITY);
    refused(Reader::new().images(&text("4,5\n6,NaN\n7,8\n")), "line 2, column 2");
    refused(Reader::new().images(&text("dim,birth,death\n0,1,2\n")), "holds diagrams");
    refused(Reader::new().images(&text("")), "holds no numbers");
    let mut gzip = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    gzip.write_all(table.bytes()).unwrap();
    assert_eq!(read(&text(gzip.finish().unwrap())).0.shape(), [2, 3]);
}

#[test]
fn gudhis_bitmap_is_told_from_a_series_by_its_count() {
    let (ring, notes) = read(&file("bitmap.txt"));
    assert_eq!(
        (ring.shape(), &ring.values()[5..10]),
        (&[3, 5][..], &[0.0, 9.0, 9.0, 9.0, 0.0][..])
    );
    assert!(notes.contains("GUDHI's bitmap"));
    assert_eq!(Reader::new().header(false).series(&file("bitmap.txt")).unwrap().value[0].len(), 18);
    let column = |words: &str| text(words.replace(' ', "\n"));
    assert!(read(&column("2 2 2 1 -1 3 4")).1.contains("Perseus's missing cube"));
    refused(Reader::new().images(&column("2 -2 2 1 2 3 4")), "periodic");
    refused(Reader::new().images(&column("2 2 3 1 2 3 4 5")), "promise 6 values, but 5 follow");
    refused(Reader::new().images(&column("3 9000 9000 9000 1")), "promise 729000000000 values");
    assert!(read(&column("3 5 4 6 2 7")).1.contains("read as a series"));
    assert_eq!(read(&column("1 5 4 6 2")).1, "");
}
