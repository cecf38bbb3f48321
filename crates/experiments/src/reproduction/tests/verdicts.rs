//! A verdict says no more than the run can show.

use super::*;
use crate::stage::Piece;

#[test]
fn a_busy_machine_cannot_change_the_verdict_on_cost() {
    let folder = tempdir().unwrap();
    let verdict = || tiny(&["fig8"]).run(folder.path()).unwrap().summary[1].clone();
    verdict();
    // The saved times are replaced by constant ones, and then by ones that grow as N⁴.
    let verdicts = [0, 4].map(|power| {
        let stages = folder.path().join("stages");
        let mut timed = files_in(&stages);
        timed.retain(|name, _| name.starts_with("computing-time"));
        assert_eq!(timed.len(), 2);
        for (name, bytes) in timed {
            let key = String::from_utf8_lossy(&bytes).lines().nth(1).unwrap().to_owned();
            let mut piece = Piece::decode(&bytes, &key).unwrap();
            piece.rows.iter_mut().for_each(|row| row[1] = row[0].powi(power));
            fs::write(stages.join(name), piece.encode(&key)).unwrap();
        }
        verdict()
    });
    assert_eq!(verdicts[0], verdicts[1]);
    assert_eq!(verdicts[0][0][0], "Claim: cost");
}

#[test]
fn small_samples_refute_no_claim() {
    let folder = tempdir().unwrap();
    let outcome = tiny(&["fig6", "fig14", "accuracy", "families"]).run(folder.path()).unwrap();
    let verdicts = Vec::from_iter(outcome.summary[1].iter().map(|[_, words]| words));
    assert_eq!(verdicts, ["inconclusive"; 2]);
    let page = checked_page(&outcome);
    for words in [">not supported<", ">partly supported<", "± 0.00", " 1 runs"] {
        assert!(!page.contains(words), "{words}");
    }
}
