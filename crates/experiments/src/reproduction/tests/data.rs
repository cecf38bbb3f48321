//! Runs on a folder of the authors' layout.

use std::io::Write;

use persiwave_core::Diagram;
use persiwave_rips::Rips;
use persiwave_samplers::Sampler;
use zip::write::SimpleFileOptions;

use super::*;
use crate::paper::CLASSES;
use crate::samples;

type Layers = Vec<Vec<[f64; 3]>>;

const ORBIT_FILES: [&str; 5] =
    ["PD_r_2.npy", "PD_r_35.npy", "PD_r_4.npy", "PD_r_41.npy", "PD_r_43.npy"];

/// The diagrams that a tiny run samples for itself.
fn sampled(shape: Shape) -> Layers {
    let clouds = Sampler::new(shape).points(60).clouds(0..18).unwrap();
    padded(&Rips::new().diagrams(&clouds).unwrap())
}

/// As giotto-tda gives them: no infinite bar, and each dimension filled up with rows on the diagonal.
fn padded(diagrams: &[Diagram]) -> Layers {
    let layer = |diagram: &Diagram| {
        let mut rows = Vec::new();
        for dim in [0, 1] {
            let most = diagrams.iter().map(|diagram| diagram.bars(dim).len()).max().unwrap();
            let (end, bars) = (rows.len() + most, diagram.bars(dim).iter());
            rows.extend(bars.filter(|bar| bar.is_finite()).map(|b| [b.birth, b.death, dim as f64]));
            rows.resize(end, [0.01, 0.01, dim as f64]);
        }
        rows
    };
    diagrams.iter().map(layer).collect()
}

fn npy_of(shape: &str, order: &str, values: &[f64]) -> Vec<u8> {
    let header = format!("{{'descr': '<f8', 'fortran_order': {order}, 'shape': ({shape}), }}\n");
    let numbers = Vec::from_iter(values.iter().flat_map(|x| x.to_le_bytes()));
    [b"\x93NUMPY\x01\x00", &[header.len() as u8, 0][..], header.as_bytes(), &numbers].concat()
}

fn npy(layers: &Layers) -> Vec<u8> {
    let shape = format!("{}, {}, 3", layers.len(), layers[0].len());
    npy_of(&shape, "False", layers.concat().as_flattened())
}

/// With the entries that macOS adds.
fn zipped(files: &[(&str, Vec<u8>)]) -> Vec<u8> {
    let mut archive = zip::ZipWriter::new(std::io::Cursor::new(Vec::new()));
    for (name, bytes) in files {
        for (name, bytes) in [(format!("__MACOSX/._{name}"), &b"x"[..]), (name.to_string(), bytes)]
        {
            archive.start_file(name, SimpleFileOptions::default()).unwrap();
            archive.write_all(bytes).unwrap();
        }
    }
    archive.finish().unwrap().into_inner()
}

fn folder(files: &[(&str, Vec<u8>)]) -> tempfile::TempDir {
    let folder = tempdir().unwrap();
    for (name, bytes) in files {
        files::write(&folder.path().join(name), bytes).unwrap();
    }
    folder
}

/// The lines of a table that start so.
fn lines(folder: &Path, table: &str, start: &str) -> Vec<String> {
    let text = fs::read_to_string(folder.join("data").join(table)).unwrap();
    let lines = Vec::from_iter(text.lines().filter(|l| l.starts_with(start)).map(str::to_owned));
    assert!(!lines.is_empty());
    lines
}

#[test]
fn our_own_diagrams_in_a_file_give_our_own_numbers_but_for_the_padding() {
    let parts = ["fig5", "table1", "fig7"];
    let (ours, theirs) = (tempdir().unwrap(), tempdir().unwrap());
    tiny(&parts).run(ours.path()).unwrap();
    let data = folder(&[("torus.npy.zip", zipped(&[("torus.npy", npy(&sampled(Shape::Torus)))]))]);
    // With another seed, nothing can come from the samplers.
    tiny(&parts).seed(5).data(data.path()).run(theirs.path()).unwrap();
    let same =
        |table, start| lines(ours.path(), table, start) == lines(theirs.path(), table, start);
    assert!(same("table1.csv", "") && same("fig7.csv", "") && same("fig5.csv", "theorem"));
    assert!(!same("fig5.csv", "published,mean"));
}

#[test]
fn published_counts_the_padding_as_the_authors_script_does() {
    // One bar in each diagram; the first six have three more, where the others have padding.
    let layer =
        |i| [vec![[0.5, 1.5, 1.0]], vec![[0.5, if i < 6 { 1.5 } else { 0.5 }, 1.0]; 3]].concat();
    let (data, out) =
        (folder(&[("torus.npy", npy(&(0..18).map(layer).collect()))]), tempdir().unwrap());
    tiny(&["fig5"]).data(data.path()).run(out.path()).unwrap();
    // Half of the reference is padding, against none of one run and 3/4 of the other. With a step h,
    // the bar's cell stands at (2h, 9h) and the padding's at (2h, 3h): via the diagonal, 3.5h + 0.5h.
    let line = &lines(out.path(), "convergence.csv", "published,torus,mean,0,1,6,")[0];
    let loss: f64 = line.rsplit(',').next().unwrap().parse().unwrap();
    assert!((loss - (0.5 + 0.25) / 2.0 * 4.0 * 1.975 / 11.0).abs() < 1e-12, "{loss}");
}

#[test]
fn whichever_sets_are_there_are_used_and_named() {
    let double = npy(&sampled(Shape::DoubleTorus));
    let clustered = zipped(&[("data/clusteredprocess.npy", npy(&sampled(Shape::Clustered)))]);
    let data = folder(&[
        ("doubletorus.npy", double),
        ("doubletorus.npy.zip", b"not read, as the array is unpacked".into()),
        ("clusteredprocess.npy.zip", clustered),
        ("dynamicalsystem.zip", b"not read, as no part needs it".into()),
    ]);
    let out = tempdir().unwrap();
    let outcome = tiny(&["fig6", "fig9", "fig12"]).data(data.path()).run(out.path()).unwrap();
    let sources = outcome.summary[2].iter().map(|[_, source]| source.as_str());
    let expected = [
        "not in the folder; our own samples stand in",
        "read from doubletorus.npy",
        "read from clusteredprocess.npy.zip",
        "found in dynamicalsystem.zip, but no part of this run uses it",
    ];
    assert!(sources.eq(expected));
    let page = checked_page(&outcome);
    assert!(
        expected.iter().all(|words| page.contains(words) && outcome.to_string().contains(words))
    );
    assert!(page.contains("last node is at 0.200") && !page.contains("Ours joins"));
}

#[test]
fn stages_follow_the_content_of_the_files() {
    let (out, mut layers) = (tempdir().unwrap(), sampled(Shape::DoubleTorus));
    let parts = ["fig5", "table1", "fig8"];
    let run = |out: &Path, file: Option<(&str, Vec<u8>)>| {
        let data = file.map(|file| folder(&[file]));
        let path = data.as_ref().map(|data| data.path().to_owned());
        Reproduction { data: path, ..tiny(&parts) }.run(out).unwrap();
        (numbers(out), files_in(&out.join("stages")).len())
    };
    let ours = run(out.path(), None);
    let first = run(out.path(), Some(("torus.npy", npy(&layers))));
    assert!(
        first.0["fig5.csv"] != ours.0["fig5.csv"] && first.0["table1.csv"] != ours.0["table1.csv"]
    );
    let packed = zipped(&[("torus.npy", npy(&layers))]);
    assert!(run(out.path(), Some(("torus.npy.zip", packed))) == first);

    layers[0][60] = [0.3, 1.2, 1.0];
    let changed = run(out.path(), Some(("torus.npy", npy(&layers))));
    let afresh = run(tempdir().unwrap().path(), Some(("torus.npy", npy(&layers))));
    assert!(changed.0 != first.0 && changed.0 == afresh.0 && changed.1 == first.1 + afresh.1);
    assert!(run(out.path(), None).0 == ours.0);
}

#[test]
fn each_array_of_orbits_is_the_class_of_its_name() {
    let (ours, theirs) = (tempdir().unwrap(), tempdir().unwrap());
    let reproduction = tiny(&["fig14"]);
    reproduction.run(ours.path()).unwrap();
    let context = Context::new(0, reproduction.sizes.clone(), &Monitor::default(), ours.path());
    let arrays = |count| {
        let arrays = CLASSES.map(|r| npy(&padded(&samples::orbits(&context, r, count).unwrap())));
        Vec::from_iter(ORBIT_FILES.into_iter().zip(arrays).rev())
    };
    for data in [folder(&arrays(6)), folder(&[("dynamicalsystem.zip", zipped(&arrays(6)))])] {
        tiny(&["fig14"]).seed(5).data(data.path()).run(theirs.path()).unwrap();
        assert!(numbers(ours.path()) == numbers(theirs.path()));
    }
    // Four orbits are too few for a second sample of three.
    let outcome = reproduction.data(folder(&arrays(4)).path()).run(theirs.path()).unwrap();
    assert_eq!(["3,0,", "2,0,"].map(|n| lines(theirs.path(), "fig14.csv", n).len()), [10, 15]);
    assert!(checked_page(&outcome).contains("too few orbits for it at N"));
}

#[test]
fn a_bad_folder_is_refused_with_the_place_and_the_cause() {
    let good: Layers = vec![vec![[0.0, 0.4, 0.0], [0.5, 1.5, 1.0]]; 18];
    let with = |row: [f64; 3]| {
        let mut layers = good.clone();
        layers[7][1] = row;
        npy(&layers)
    };
    let (whole, packed) = (npy(&good), zipped(&[("torus.npy", npy(&good))]));
    // The checksum in the archive's directory, which is the last place where it stands.
    let checksum = crc32fast::hash(&whole).to_le_bytes();
    let mut corrupt = packed.clone();
    corrupt[packed.windows(4).rposition(|bytes| bytes == checksum).unwrap()] ^= 1;
    let twice = zipped(&[("torus.npy", whole.clone()), ("old/torus.npy", whole.clone())]);
    for (name, bytes, words) in [
        ("sphere.npy", whole.clone(), "has none of torus.npy, "),
        (
            "torus.npy",
            npy(&good[..17].to_vec()),
            "torus.npy: it has 17 diagrams, and the run needs 18",
        ),
        (
            "torus.npy",
            npy_of("18, 3", "False", &[0.0; 54]),
            "shape [18, 3], not (diagrams, rows, 3)",
        ),
        ("torus.npy", npy_of("18, 1, 2", "False", &[0.0; 36]), "shape [18, 1, 2], not"),
        ("torus.npy", npy_of("18, 0, 3", "False", &[]), "shape [18, 0, 3], not"),
        ("torus.npy", npy_of("18, 1, 3", "True", &[0.0; 54]), "Fortran order"),
        ("torus.npy", whole[..whole.len() - 8].to_vec(), "but 856 bytes follow"),
        ("torus.npy", Vec::new(), "header is damaged"),
        ("torus.npy", with([f64::NAN, 1.0, 1.0]), "diagram 7, row 1: (NaN, 1) is not a bar"),
        ("torus.npy", with([1.0, 0.5, 1.0]), "diagram 7, row 1: (1, 0.5) is not a bar"),
        ("torus.npy", with([1.0, 0.5, 1.5]), "diagram 7, row 1: 1.5 is not a dimension"),
        ("torus.npy", with([0.5, f64::INFINITY, 1.0]), "diagram 7, row 1: a loop never dies"),
        ("torus.npy", npy(&vec![vec![[0.0, 1.0, 0.0]]; 18]), "no bars of dimension 1"),
        ("torus.npy", npy(&vec![vec![[5.0, 9.0, 1.0]]; 18]), "no bar dies by 1.975"),
        (
            "torus.npy.zip",
            packed[..packed.len() / 2].to_vec(),
            "torus.npy.zip: the file is no whole zip",
        ),
        ("torus.npy.zip", corrupt, "torus.npy.zip: the array cannot be read to its end"),
        ("torus.npy.zip", zipped(&[("other.npy", whole.clone())]), "holds no torus.npy"),
        ("torus.npy.zip", twice, "holds torus.npy more than once"),
        ("dynamicalsystem/PD_r_2.npy", whole.clone(), "PD_r_35.npy: "),
    ] {
        let (data, out) = (folder(&[(name, bytes)]), tempdir().unwrap());
        let error = tiny(&["fig7", "fig14"]).data(data.path()).run(out.path()).unwrap_err();
        assert!(error.to_string().contains(words), "{error}");
        assert!(!out.path().join("report.html").exists());
    }
}

#[test]
fn diagrams_that_are_all_alike_give_a_page_without_rates() {
    let alike = npy(&vec![vec![[0.5, 1.5, 1.0]]; 18]);
    let mut files = Vec::from_iter(ORBIT_FILES.map(|name| (name, alike.clone())));
    files.push(("torus.npy", alike));
    let (data, out) = (folder(&files), tempdir().unwrap());
    let parts = ["fig5", "fig6", "table1", "fig7", "fig14"];
    let outcome = tiny(&parts).data(data.path()).run(out.path()).unwrap();
    assert!(
        outcome.summary[1]
            .contains(&["Claim: separation of classes", "inconclusive"].map(String::from))
    );
    let page = checked_page(&outcome);
    assert!(!page.contains(" NaN") && !page.contains(">NaN"));
}

#[test]
fn empty_estimates_get_no_verdict_on_compression() {
    // These bars lie in the strip beside the diagonal that the estimator leaves out.
    let data = folder(&[("torus.npy", npy(&vec![vec![[0.5, 0.500_01, 1.0]]; 18]))]);
    let out = tempdir().unwrap();
    let outcome = tiny(&["table1"]).data(data.path()).run(out.path()).unwrap();
    assert!(!outcome.to_string().contains("supported"), "{outcome}");
    let page = checked_page(&outcome);
    assert!(page.contains("no compression to judge") && !page.contains("NaN%"));
}

#[test]
#[ignore = "needs PERSIWAVE_DATA"]
fn the_authors_orbits_are_like_ours_and_do_not_give_figure_14() {
    let data = std::env::var_os("PERSIWAVE_DATA").expect("PERSIWAVE_DATA is not set");
    let (data, out) = (Path::new(&data).join("authors"), tempdir().unwrap());
    let fig14 = Reproduction::new().parts(["fig14".parse().unwrap()]);
    let page = checked_page(&fig14.data(&data).run(out.path()).unwrap());
    assert!(
        page.contains("read from dynamicalsystem.zip") && page.contains("none of these 10 radii")
    );
    // From histograms of level 12 in NumPy, at R = 2.0125.
    for (start, expected) in [("100,0,", 0.51), ("10,0,", 0.87)] {
        let rows = lines(out.path(), "fig14.csv", start);
        let rows = rows.iter().map(|row| Vec::from_iter(row.split(',')));
        let between = rows.filter(|row| row[2] != row[3]).map(|row| row[4].parse::<f64>().unwrap());
        assert!((between.sum::<f64>() / 10.0 - expected).abs() <= 0.005);
    }

    let context = Context::new(0, Sizes::full(), &Monitor::default(), out.path());
    let data = Data::open(&data, &context.sizes, &[Shape::Orbit]).unwrap();
    let context = context.with_data(data);
    let theirs = context.read(Shape::Orbit, 100).unwrap().diagrams;
    for (r, theirs) in CLASSES.into_iter().zip(theirs.chunks(100)) {
        let [(a, a_variance), (b, b_variance)] =
            [theirs, &samples::orbits(&context, r, 100).unwrap()].map(|diagrams| {
                let bars = diagrams.iter().map(|diagram| diagram.bars(1).len() as f64);
                let mean = bars.clone().sum::<f64>() / 100.0;
                (mean, bars.map(|bars| (bars - mean).powi(2)).sum::<f64>() / 99.0 / 100.0)
            });
        assert!(
            (a - b).abs() < 3.0 * (a_variance + b_variance).sqrt(),
            "r = {r}: {a} and {b} bars"
        );
    }
}
