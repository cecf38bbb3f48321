use persiwave_core::Monitor;
use persiwave_io::{Input, Kind, Reader, Source};

use crate::clouds::{coordinates, each_row, same};
use crate::{cloud, file, refused, text};

fn lines(start: &str, end: &str) -> String {
    each_row(|_, row| format!("{start}{}{end}", row.replace(',', " ")))
}

fn atoms(record: &str, alternate: char, shift: f64) -> String {
    let atom = |(i, p): (usize, &[f64])| {
        let (x, y, z) = (p[0] + shift, p[1], p[2]);
        format!("{record:6}{i:5}  CA {alternate}ALA A   1    {x:8.3}{y:8.3}{z:8.3}  1.00 12.50\n")
    };
    cloud().points().enumerate().map(atom).collect()
}

#[test]
fn ply_is_read_in_each_encoding() {
    for name in ["cloud-text.ply", "cloud-little.ply", "cloud-big.ply"] {
        let whole = file(name);
        assert!(same(whole.bytes()).contains("\"red\", \"height\""));
        let heights = Reader::new().columns(["height"]).clouds(&whole).unwrap().value;
        assert_eq!(heights[0].coordinates(), [-300.0, -1.0, 0.0, 300.0]);
        // The text is whole without the end of its last number.
        for length in 0..whole.bytes().len() - "00\n".len() {
            assert!(
                Reader::new().clouds(&text(&whole.bytes()[..length])).is_err(),
                "{name} at {length}"
            );
        }
    }
    let windows = String::from_utf8_lossy(file("cloud-text.ply").bytes()).replace('\n', "\r\n");
    same(format!("\u{feff}{windows}"));
    refused(Reader::new().clouds(&text(windows.replace("7.75", "?"))), "line 17: \"?\"");
}

#[test]
fn a_header_that_claims_too_much_is_refused_at_once() {
    let huge = u64::MAX;
    for format in ["ascii", "binary_little_endian"] {
        let ply = format!(
            "ply\nformat {format} 1.0\nelement void {huge}\nelement vertex {huge}\n\
             property uchar x\nend_header\n1\n"
        );
        refused(Reader::new().clouds(&text(ply)), "the header promises");
    }
    refused(Reader::new().clouds(&text(format!("{huge}\n\nC 0 0 0\n"))), "but has 1");
    refused(Reader::new().clouds(&text(format!("4nOFF\n{huge} 1 0\n1 2\n"))), "has 2 coordinates");
}

#[test]
fn obj_gives_its_vertices_alone() {
    let vertices = lines("v ", " # corner");
    assert_eq!(
        same(format!("mtllib a.mtl\no a\n{vertices}vn 0 0 1\nvt 0 1\nf 1//1 2//1 \\\n 3//1\n")),
        ""
    );
    assert!(same(lines("v ", " 0.5 0.5 1")).contains("left out"));
    refused(Reader::new().clouds(&text("v 0 0 0\nv 1 1\n")), "line 2, column 4");
    assert_eq!(coordinates(Reader::new(), "v 1 2 3\nf 1.5 2 3\n").len(), 6);
    assert_eq!(coordinates(Reader::new(), "v 1 2 3 4\nw 5 6 7 8\n").len(), 8);
    assert_eq!(coordinates(Reader::new().columns(["z"]), &vertices), [-3.0, 4.0, 7.75, 2.0]);
    assert_eq!(coordinates(Reader::new().columns(["4"]), &vertices), [-3.0, 4.0, 7.75, 2.0]);
}

#[test]
fn each_frame_of_xyz_is_a_cloud() {
    let extended = "Lattice=\"9 0 0 0 9 0 0 0 9\" Properties=species:S:1:tag:I:2:pos:R:3:f:R:1";
    let frames = [
        format!("4\n\n{}", lines("C ", "")),
        format!(" 4 \n# 1 2 3\n{}\n", lines("6\t", " 0.1")),
        format!("4\n{extended}\n{}", lines("C 7 7 ", " 0.1")),
    ];
    frames.iter().for_each(|frame| drop(same(&**frame)));
    assert_eq!(
        Reader::new().clouds(&text(frames.concat())).unwrap().value,
        [cloud(), cloud(), cloud()]
    );
    refused(
        Reader::new().clouds(&text(frames.concat().replacen('4', "5", 1))),
        "promises 5 atoms but has 4",
    );
    refused(
        Reader::new().clouds(&text(frames.concat().replacen('4', "3", 1))),
        "line 6: a frame starts",
    );
}

#[test]
fn each_model_of_pdb_is_a_cloud() {
    let model = atoms("ATOM", ' ', 0.0);
    assert_eq!(
        same(format!(
            "HEADER    A SQUARE\nREMARK   2 1.5 2.5\n{model}TER\nCONECT    1    2\nEND\n"
        )),
        ""
    );
    assert!(same(atoms("HETATM", ' ', 0.0)).contains("HETATM"));
    assert!(same(atoms("ATOM", 'B', 0.0) + &atoms("ATOM", 'C', 1.0)).contains("alternate"));
    let models = format!("MODEL        1\n{model}ENDMDL\nMODEL        2\n{model}ENDMDL\nEND\n");
    assert_eq!(Reader::new().clouds(&text(models)).unwrap().value, [cloud(), cloud()]);
    for slipped in
        [model.replace("  CA", " CA"), model.replace("  CA", "   CA"), model.replace("  ", " ")]
    {
        refused(Reader::new().clouds(&text(slipped)), "PDB has a coordinate in columns");
    }
    same(format!("USER  MOD a record of another program\n{model}"));
    refused(Reader::new().clouds(&text(model.replacen(' ', "\u{a0}", 1))), "line 1");
    refused(Reader::new().clouds(&text(format!("{model}\u{feff}{model}"))), "line 5: something");
    same(format!("ATOM X Y Z\n{}", lines("C ", "")));
    refused(Reader::new().clouds(&text("data_1ABC\nloop_\n_atom_site.id\n")), "mmCIF");
}

#[test]
fn commas_in_off_separate_and_are_never_decimal_marks() {
    same(format!("OFF\n4, 0, 0\n{}", each_row(|_, row| row.replace(',', ", "))));
    same(format!("OFF\n4 0 0\n{}", each_row(|_, row| row.to_owned())));
    refused(Reader::new().clouds(&text("OFF\n1 0 0\n0,5 1,5 2,5\n")), "\"0,5\" is not a number");
    assert_eq!(coordinates(Reader::new(), "4nOFF\n1 1 0 0\n3 2\n"), [3.0, 2.0]);
}

#[test]
fn a_shape_is_nothing_but_points() {
    let ply = file("cloud-big.ply");
    assert_eq!(Reader::new().kind(&ply).unwrap().value, Kind::Clouds);
    refused(Reader::new().diagrams(&ply), "a PLY file holds points");
    refused(Reader::new().input(Input::Distances).spaces(&ply), "holds points, not distances");
    let tight = Reader::new().monitor(Monitor::default().with_max_memory(2_000_000));
    refused(tight.clouds(&text("v 1 2 3\n".repeat(100_000))), "memory budget");
    // A euro sign of Windows's takes three bytes once it is decoded.
    let model = atoms("ATOM", ' ', 0.0);
    let remarked = [b"REMARK ", &[0x80; 900_000][..], b"\n", model.as_bytes()];
    refused(tight.clouds(&text(remarked.concat())), "save it as UTF-8");
}

/// Atoms at x = 0, 1, 2, …, each given by columns 13 to 26: its name, location and residue.
fn numbered(labels: &[&str]) -> String {
    let atom = |(x, label)| format!("ATOM  {x:5} {label}    {x:4}.000   0.000   0.000\n");
    labels.iter().enumerate().map(atom).collect()
}

#[test]
fn an_atom_has_one_location_however_its_alternates_are_laid_out() {
    let kept = |labels: &[&str]| coordinates(Reader::new().columns(["x"]), &numbered(labels));
    let in_blocks = [" CA ASER A   1", " CA AGLY A   2", " CA BSER A   1", " CA BGLY A   2"];
    assert_eq!(kept(&in_blocks), [0.0, 1.0]);
    let own_letters = [" CA ASER A   1", " CA BSER A   1", " OG CSER A   1", " OG DSER A   1"];
    assert_eq!(kept(&own_letters), [0.0, 2.0]);
    let two_acids = [" CA AGLY A   1", " CA BSER A   1", " OG BSER A   1", " CA BSER B   1"];
    assert_eq!(kept(&two_acids), [0.0, 3.0]);
    let unlettered = [" O   SER     1", " O  BSER     1", " O   HOH     1", " O   HOH     1"];
    assert_eq!(kept(&unlettered), [0.0, 2.0, 3.0]);
}

#[test]
fn the_branches_of_pdbqt_are_one_molecule() {
    let model = atoms("ATOM", ' ', 0.0);
    let [a, b, c, d] = model.lines().collect::<Vec<_>>()[..] else { panic!("{model}") };
    let ligand = format!(
        "ROOT\n{a}\nENDROOT\nBRANCH 1 2\n{b}\nENDBRANCH 1 2\nBEGIN_RES\n{c}\nEND_RES\n{d}\nTORSDOF 1\n"
    );
    assert_eq!(same(&*ligand), "");
    let poses = format!("MODEL 1\n{ligand}ENDMDL\nMODEL 2\n{ligand}ENDMDL\n");
    assert_eq!(Reader::new().clouds(&text(poses)).unwrap().value, [cloud(), cloud()]);
}

#[test]
fn what_pdb_implies_but_does_not_list_gets_a_note() {
    let after = |record: &str| same(format!("{record}\n{}", atoms("ATOM", ' ', 0.0)));
    let matrix = "MTRIX1   2 -1.000000  0.000000  0.000000        0.00000    ";
    assert!(after(matrix).contains("MTRIX"));
    assert_eq!(after(&format!("{matrix}1")), "");
    assert!(after("REMARK 350   BIOMT1   2 -1.000000  0.000000").contains("assembly"));
    assert!(after("CRYST1   52.000   58.600   61.900  90.00  90.00  90.00").contains("unit cell"));
    assert_eq!(after("CRYST1    1.000    1.000    1.000  90.00  90.00  90.00"), "");
    let nowhere = "ATOM      9  H   ALA A   1    9999.0009999.0009999.000";
    assert!(after(nowhere).contains("no known place"));
}

#[test]
fn properties_say_where_the_coordinates_of_xyz_are() {
    let frame = |comment: &str, start: &str| format!("4\n{comment}\n{}", lines(start, ""));
    for comment in [
        "Properties = species:S:1:mass:R:1:pos:R:3",
        "e=1\tproperties=species:S:1:mass:R:1:pos:R:3\tpbc=\"F F F\"",
        "\"Properties\"= 'species:S:1:mass:R:1:positions:R:3'",
        "old_Properties=species:S:1:pos:R:3 a=\"\\\" Properties=b:S:1:pos:R:3\" \
         Properties={species:S:1:mass:R:1:pos:R:3}",
    ] {
        assert_eq!(same(frame(comment, "C 12.0 ")), "");
    }
    same(frame("Properties=pos:R:3", ""));
    same(frame("Properties=name:S:1:mass:R:1:pos:R:3", "\"C 1\" 12 "));
    assert!(same(frame("lattice = \"9 0 0 0 9 0 0 0 9\"", "C ")).contains("lattice"));
    assert!(same(frame("", "C ") + "VEC1 9 0 0\n").contains("lattice"));
    assert!(same(format!("4\n\n{}", lines("C ", " 0.1"))).contains("later numbers"));
    for (comment, words) in [
        ("Properties=species:S:1:mass:R:1:velo:R:3", "has no pos"),
        ("Properties=species:S:1:a:R:2:pos:R:2", "needs 3 values"),
        ("Properties=species:S:1:mass:R:pos:R:3", "not a list"),
        ("Properties=species:S:1:mass:R:1:pos:R:3:q:R:1", "line 3: the line has 5 values"),
    ] {
        refused(Reader::new().clouds(&text(frame(comment, "C 12.0 "))), words);
    }
}

#[test]
fn colours_under_a_plain_off_are_no_coordinates() {
    let coloured = lines("", " 255 0 0");
    let mesh = format!("OFF\n4 1 0\n{coloured}3 0 1 2\n");
    assert!(same(&*mesh).contains("left out"));
    assert_eq!(coordinates(Reader::new().columns(["1-6"]), &mesh).len(), 24);
    let faceless = format!("OFF\n4 0 0\n{coloured}");
    let all = Reader::new().clouds(&text(&*faceless)).unwrap();
    assert!(all.notes[0].contains("all 6 numbers"));
    assert_eq!(coordinates(Reader::new().columns(["1-3"]), &faceless), cloud().coordinates());
}

#[test]
fn the_counts_of_off_are_checked_and_its_keyword_is_optional() {
    let body = lines("", "") + "3 0 1 2\n";
    let bare = Source::new("a.off", format!("4 1 0\n{body}"));
    assert_eq!(Reader::new().clouds(&bare).unwrap().value, [cloud()]);
    refused(Reader::new().clouds(&text(format!("OFF\n3 1 0\n{body}"))), "line 6: the header");
    assert!(same(format!("OFF\n4 2 0\n{body}")).contains("promises 2 faces, but 1"));
    refused(Reader::new().clouds(&text("OFF BINARY\n\0\0\0\x04")), "binary OFF");
}

#[test]
fn each_corner_of_stl_is_one_point() {
    let points = [[0.5, 0.0, 1.0], [2.0, 3.0, -4.0], [5.0, 6.0, 7.0], [8.0, 9.0, 0.25_f32]];
    let triangles = [[points[0], points[1], points[2]], [points[2], [0.5, -0.0, 1.0], points[3]]];
    let mut binary = [format!("{:80}", "solid, as in text").as_bytes(), &[2, 0, 0, 0]].concat();
    let mut ascii = "solid two triangles\n".to_owned();
    for triangle in triangles {
        binary.extend([9.0; 3].iter().chain(triangle.as_flattened()).flat_map(|x| x.to_le_bytes()));
        binary.extend([0xff; 2]);
        let corners = triangle.map(|[x, y, z]| format!("  vertex {x:e} {y} {z}\n")).concat();
        ascii += &format!("facet normal 9 9 9\n outer loop\n{corners} endloop\nendfacet\n");
    }
    let whole = format!("{ascii}endsolid\n");
    let expected: Vec<f64> = points.as_flattened().iter().map(|&x| x.into()).collect();
    for content in [&*binary, whole.as_bytes(), whole.to_uppercase().as_bytes()] {
        assert_eq!(Reader::new().clouds(&text(content)).unwrap().value[0].coordinates(), expected);
        refused(Reader::new().diagrams(&text(content)), "an STL file holds points");
    }
    refused(Reader::new().clouds(&text(ascii)), "no endsolid");
    refused(Reader::new().clouds(&text(whole.replace(" 0.25", ""))), "line 13, column 4");
    let named = |bytes: &[u8]| Reader::new().clouds(&Source::new("a.stl", bytes));
    refused(named(&binary[..150]), "promises 2 triangles but the file has 1");
    binary[80..84].fill(0xff);
    refused(named(&binary), "promises 4294967295 triangles");
}
