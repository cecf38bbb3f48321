//! A cure works where it is printed, and a user's text is never taken for one.

use crate::Desk;

#[test]
fn a_flag_of_another_command_is_shown_with_that_command() {
    let (desk, matrix) = (Desk::new(), "0,1,2\n1,0,3\n2,3,0\n");
    desk.pipe(matrix, "rips -").says("pass --input distances\n");
    desk.pipe(matrix, "alpha -").says("pass --input distances (an option of `persiwave rips`)");
    assert_eq!(desk.pipe(matrix, "rips - --input distances").err, "");
}

#[test]
fn names_and_cells_that_look_like_cures_are_shown_as_they_are() {
    let odd = "a`.max_dim(3)`.csv";
    Desk::new().fails(&format!("rips {odd}")).says(odd);
    let desk = Desk::new().with(odd, "`.skip(2)`,x,y\nname,0,0\n");
    desk.run(&format!("rips {odd}")).says(odd).says("`.skip(2)`");
    desk.fails(&format!("rips {odd} --max-memory 1")).says(odd).says("raise --max-memory");
}
