//! The commands that lead from real data to diagrams.

use crate::{Desk, INF, SQUARE};

/// A ring of 1 round a 5, with a corner that is joined to it only across a diagonal.
const RING: &str = "1,1,1,9\n1,5,1,9\n1,1,1,9\n9,9,9,0\n";

#[test]
fn alpha_gives_radii_or_their_squares() {
    let desk = Desk::new().with("triangle.csv", "0,0\n6,0\n3,4\n");
    let radii = desk.run("alpha triangle.csv");
    assert_eq!(radii.bars(0), [(0.0, 2.5), (0.0, 2.5), (0.0, INF)]);
    assert_eq!(radii.bars(1), [(3.0, 3.125)]);
    assert_eq!(desk.run("alpha triangle.csv --squared").bars(1), [(9.0, 9.765625)]);
    assert_eq!(desk.run("alpha triangle.csv --threshold 3").says("cut off").bars(1), [(3.0, INF)]);
    assert_eq!(desk.run("alpha triangle.csv --max-dim 0").bars(1), []);
    let simplices = desk.run("alpha triangle.csv --simplices").out;
    assert_eq!(simplices.lines().last(), Some("0,1,3,3.125,0 1,0 1 2"));
}

#[test]
fn alpha_names_the_file_with_too_many_coordinates_and_the_way_out() {
    let desk = Desk::new().with("a.csv", SQUARE).with("b.csv", "1,2,3,4\n5,6,7,9\n");
    desk.fails("alpha a.csv b.csv").says("b.csv: the points have 4 coordinates").says("rips");
}

#[test]
fn cubical_follows_its_options() {
    let desk = Desk::new().with("ring.csv", RING);
    let pixels = desk.run("cubical ring.csv");
    assert_eq!([pixels.bars(0), pixels.bars(1)], [[(0.0, INF)], [(1.0, 5.0)]]);
    assert_eq!(desk.run("cubical ring.csv --cells vertices").bars(0), [(0.0, INF), (1.0, 9.0)]);
    assert_eq!(desk.run("cubical ring.csv --superlevel").bars(0), [(-9.0, INF), (-5.0, -1.0)]);
    let rows = desk.run("cubical ring.csv --stack").table("diagram,dim,birth,death");
    assert_eq!(rows.iter().map(|row| row[0]).collect::<Vec<_>>(), [0.0, 1.0, 1.0, 2.0, 3.0]);
    let located = desk.run("cubical ring.csv --locate").out;
    assert!(
        located.starts_with("diagram,dim,birth,death,birth_pixel,death_pixel\n0,0,0,inf,3 3,\n")
    );
    assert!(located.ends_with(",1 1\n"));
    let read = desk.pipe(&located, "convert -");
    assert_eq!((read.out, read.err), (pixels.out, String::new()));
    desk.exits(1, "cubical -", "1,2\nnan,4\n").says("line 2");
}

#[test]
fn an_image_is_drawn_with_its_bars() {
    let pixels = RING.bytes().filter(u8::is_ascii_digit).map(|digit| digit - b'0');
    let desk = Desk::new().with("ring.pgm", Vec::from_iter("P5\n4 4\n9\n".bytes().chain(pixels)));
    let picture = |flags: &str| desk.run(&format!("plot ring.pgm -o - {flags}")).out;
    assert!(picture("").contains("from 1 to 5"));
    assert!(!picture("--dim 0").contains("from 1 to 5"));
    assert_ne!(picture("--cells vertices"), picture(""));
    assert_ne!(picture("--superlevel"), picture(""));
    desk.exits(2, "plot ring.pgm --kind cloud --stack -o -", "").says("for an image");
}

#[test]
fn weights_come_from_a_file_or_from_the_distance_to_measure() {
    let desk = Desk::new().with("line.csv", "0\n1\n4\n").with("f.csv", "weight\n0\n0.25\n1\n");
    let weighted = desk.run("rips line.csv --weights f.csv");
    assert_eq!(weighted.bars(0), [(0.0, INF), (0.5, 1.25), (2.0, 4.25)]);
    desk.run("dtm line.csv -k 2 -o dtm.csv");
    assert_eq!(
        desk.run("rips line.csv --dtm 2").out,
        desk.run("rips line.csv --weights dtm.csv").out
    );
    assert_eq!(desk.run("dtm line.csv -k 1 --grid 5").out, "0\n0\n1\n1\n0\n".replace('\n', ".0\n"));
    assert_eq!(desk.pipe("-3\n", "dtm line.csv -k 1 --at -").number(), 3.0);
    desk.exits(1, "rips line.csv --weights -", "1\n2\n").says("3 points, but 2 weights");
    desk.exits(2, "rips line.csv --dtm 2 --subsample 2", "");
    desk.run("rips line.csv --dtm 2 --threshold 1").says("leaves 1 diagram empty");
    desk.fails("rips line.csv --dtm 4").says("line.csv").says("only 3");
}

#[test]
fn the_columns_of_a_cloud_are_picked_from_the_places_too() {
    let desk = Desk::new()
        .with("a.csv", "x,y,t\n0,0,7\n10,0,8\n")
        .with("b.csv", "y,x\n0,10\n")
        .with("c.csv", "10.0,3.0\n");
    assert_eq!(desk.run("dtm a.csv -k 1 --columns x,y --at b.csv").number(), 0.0);
    let by_position = desk.run("dtm a.csv -k 1 --columns x,y --at c.csv");
    assert_eq!(by_position.says("all its columns are taken, in their order").number(), 3.0);
}

#[test]
fn grids_of_several_clouds_need_an_array() {
    let desk = Desk::new().with("a.csv", SQUARE).with("b.csv", SQUARE);
    desk.fails("dtm a.csv b.csv -k 1 --grid 3").says(".npy");
    desk.run("dtm a.csv b.csv -k 1 --grid 3 -o grids.npy");
    assert_eq!(desk.run("cubical grids.npy --stack").bars(1), [(0.5, 0.5_f64.sqrt()); 2]);
}

#[test]
fn subsamples_can_be_made_in_parts() {
    let desk = Desk::new().with("line.csv", (0..100).map(|x| format!("{x}\n")).collect::<String>());
    let points = |flags: &str| -> Vec<f64> {
        let rows = desk.run(&format!("resample line.csv --points 10 {flags}")).table("cloud,x");
        rows.iter().map(|row| row[1]).collect()
    };
    assert_eq!(points("--clouds 4")[20..], points("--first 2 --clouds 2 --threads 1"));
    assert_ne!(points("--clouds 2"), points("--clouds 2 --seed 1"));
    desk.fails("resample line.csv --points 101").says("--points is 101").says("cloud's 100");
    desk.exits(1, "resample - --points 1", "cloud,x\n0,1\n0,2\n1,2\n1,3\n").says("holds 2 clouds");
}

#[test]
fn a_series_is_embedded_whole_or_in_windows() {
    let desk = Desk::new().with("log.csv", "time,level\n0,5\n1,6\n2,7\n3,8\n4,9\n");
    let whole = desk.run("embed log.csv --columns level --dimension 2 --delay 3");
    assert_eq!(whole.table("x,y"), [[5.0, 8.0], [6.0, 9.0]]);
    let windows = desk.run("embed log.csv --columns level --window 3 --stride 2");
    assert_eq!(windows.table("cloud,x,y,z"), [[0.0, 5.0, 6.0, 7.0], [1.0, 7.0, 8.0, 9.0]]);
    assert_eq!(desk.run("embed log.csv --dimension 2 --delay 3").says("\"time\"").out, whole.out);
    desk.fails("embed log.csv --columns level --window 6").says("log.csv: the series has 5 values");
    desk.exits(2, "embed log.csv --stride 2", "").says("needs --window");
}

#[test]
fn a_file_of_labels_trains_the_same_classifier_as_a_file_for_each_class() {
    let desk = Desk::new().with("labels.txt", "slow\n".repeat(6) + &"fast\n".repeat(6));
    for (name, r) in [("slow", 2.5), ("fast", 4.3)] {
        let clouds = desk.run(&format!("sample orbit --r {r} --points 100 --clouds 6")).out;
        desk.pipe(&clouds, &format!("alpha - -o {name}.csv"));
    }
    let by_files = desk.run("train slow=slow.csv fast=fast.csv -o -").out;
    assert_eq!(desk.run("train slow.csv fast.csv --labels labels.txt -o -").out, by_files);
    desk.fails("train slow.csv --labels labels.txt -o -").says("12 labels for 6 diagrams");
    desk.exits(2, "train slow.csv fast.csv -o -", "").says("or pass --labels");
}

#[test]
fn named_diagrams_are_matched_by_class_and_order_and_predicted_by_name() {
    let desk = Desk::new().with("labels.txt", "small\n".repeat(6) + &"large\n".repeat(6));
    for (seed, (class, radius)) in [("small", 1), ("large", 2)].into_iter().enumerate() {
        let sample = format!("sample circle --radius {radius} --noise 0.1 --points 30 --clouds 6");
        desk.pipe(&desk.run(&sample).out, &format!("rips - -o {class}.csv"));
        desk.run(&format!("sample triangles --clouds 6 --seed {seed} -o {class}-noise.csv"));
    }
    let rips = "--named rips small=small.csv large=large.csv";
    let train = |noise: &str| format!("train {rips} --named <noise> {noise} -o c.json");
    let report = desk.run(&train("small=small-noise.csv large=large-noise.csv")).out;
    assert!(report.starts_with("cross-validated accuracy: 100.0% of 12 samples"), "{report}");
    let trained = desk.read("c.json");
    desk.run(&train("large=large-noise.csv small=small-noise.csv"));
    assert_eq!(desk.read("c.json"), trained);
    let pooled = "train --named rips small.csv large.csv --labels labels.txt -o - --named <noise>";
    assert_eq!(desk.run(&format!("{pooled} small-noise.csv large-noise.csv")).out, trained);

    desk.fails(&format!("{pooled} small-noise.csv")).says("12 named \"rips\" and 6 named");
    desk.fails(&train("small=small-noise.csv"))
        .says("\"large\" has 6 diagrams named \"rips\" and 0");
    desk.fails(&train("small=small.csv large=large.csv big=large.csv")).says("\"big\" has 0");
    desk.exits(2, &format!("train {rips} {rips} -o -"), "").says("--named rips once");
    desk.exits(2, "train --named a=small.csv b=small.csv c=large.csv -o -", "")
        .says("a name first");
    desk.exits(2, &format!("train small=small.csv {rips} -o -"), "");

    let predicted =
        desk.run("predict c.json --named <noise> small-noise.csv --named rips large.csv");
    assert_eq!(predicted.out.matches(",large,").count(), 6, "{}", predicted.out);
    desk.fails("predict c.json large.csv").says("--named NAME");
    desk.fails("predict c.json --named rips large.csv").says("\"<noise>\"");
    let crossed = "--named rips small.csv large.csv --named <noise> large.csv small.csv";
    desk.run(&format!("predict c.json {crossed}")).says("small.csv is matched with large.csv");
    assert!(
        !predicted.err.contains("matched")
            && !desk.run("plot c.json --top 0 -o -").out.contains("Death")
    );
    let picture = desk.run("plot c.json --top 1 -o -").out;
    assert!(picture.contains("&lt;noise&gt;") && picture.contains("Maps shown: 1 of 3"));
}
