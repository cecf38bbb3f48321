//! Notes on missing dimensions, and the settings in messages.

use persiwave_core::support::Spelling;
use persiwave_core::support::setting::{COLUMNS, MAX_DIM, Value};
use persiwave_core::{Absence, Diagram, Error, Monitor};

#[test]
fn an_empty_dimension_is_doubted_only_if_it_may_not_have_been_computed() {
    let h0 = Diagram::from_bars([(0, 0.0, 1.0)]).unwrap();
    let (unknown, empty) = (&[h0.clone()][..], &[h0.clone().with_computed(0..=1)][..]);
    let lacking = &[empty[0].clone(), h0.with_computed([0])][..];
    let loops = &[Diagram::from_bars([(1, 1.0, 2.0)]).unwrap()][..];
    let find = |a, b| Absence::find(1, &[("a", a), ("b", b)]);
    assert_eq!((find(empty, empty), find(empty, loops)), (None, None));
    assert_eq!(find(empty, unknown), Some(Absence::NoBars { dim: 1 }));
    let (with, without) = ("b".to_owned(), "a".to_owned());
    assert_eq!(find(unknown, loops), Some(Absence::OneSided { dim: 1, with, without }));
    let note = find(loops, lacking).unwrap().to_string();
    assert!(note.starts_with("H1 was never computed for 1 diagram among b"), "{note}");
}

#[test]
fn one_dimension_of_a_diagram_lacks_the_others() {
    let diagram = Diagram::from_bars([(0, 0.0, 1.0)]).unwrap().with_computed(0..=1).only(1);
    assert_eq!([0, 1].map(|dim| diagram.is_computed(dim)), [Some(false), Some(true)]);
    assert_eq!(diagram, Diagram::default());
}

#[test]
fn a_setting_is_a_rust_call_unless_a_front_end_spells_it() {
    let names = ["x".to_owned(), "2-4".to_owned()];
    let message = || format!("{MAX_DIM} or {}", COLUMNS.to(Value::List(&names)));
    let shouting = Spelling::new(|setting| setting.name.to_uppercase());
    assert_eq!(shouting.apply(message), "MAX_DIM or COLUMNS");
    assert_eq!(message(), r#"`.max_dim()` or `.columns(["x", "2-4"])`"#);
}

#[test]
fn the_monitor_spells_a_cure_on_any_thread_and_leaves_the_task_alone() {
    let shouting = Spelling::new(|setting| setting.name.to_uppercase());
    let monitor = Monitor::default().with_max_memory(1).with_spelling(shouting);
    let work = std::thread::spawn(move || {
        monitor.require(9.0, "`.grid()`", format_args!("lower {MAX_DIM}"))
    });
    let Err(Error::Memory { task, cure, .. }) = work.join().unwrap() else { panic!() };
    assert_eq!((&*task, &*cure), ("`.grid()`", "lower MAX_DIM"));
}
