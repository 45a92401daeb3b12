//! Each rule of the entities, on a file with its fault and on the same file without.

use iges::WarningKind::{DanglingPointer, ExtraValues};
use iges::check::Rule::{self, *};
use iges::check::Severity::{self, Error, Warning};

use crate::support::{assert_sound, model, outline};

/// The cases leave out status flags, and parents that have no bearing on the fault.
const INCIDENTAL: [Rule; 5] = [SubordinateSwitch, UseFlag, MissingBackPointer, Unreferenced, Csg];

const DIRECTORY_FIELDS: [&str; 14] = [
    "color",
    "form",
    "hierarchy",
    "label_display",
    "level",
    "line_font",
    "line_weight",
    "structure",
    "subordinate switch",
    "subscript",
    "transform",
    "use flag",
    "view",
    "blank status",
];

const PARTS: [(&str, &str); 9] = [
    // Two faces that share one round edge.
    (
        "$pillow",
        "100,0.,0.,0.,1.,0.,1.,0. / 502,1,1.,0.,0. @form=1 / 504,1,1,3,1,3,1 @form=1 status=1 / \
         $patch / $patch / 508,1,0,5,1,1,0 @form=1 / 508,1,0,5,1,0,0 @form=1 / \
         510,7,1,1,11 @form=1 / 510,9,1,1,13 @form=1",
    ),
    // A square of side 8, and a triangle on it in both spaces.
    (
        "$patch",
        "128,1,1,1,1,0,0,1,0,0,0.,0.,1.,1.,0.,0.,1.,1.,1.,1.,1.,1.,\
         0.,0.,0.,8.,0.,0.,0.,8.,0.,8.,8.,0.,0.,1.,0.,1.",
    ),
    (
        "$uv",
        "126,3,1,0,1,1,0,0.,0.,1.,2.,3.,3.,1.,1.,1.,1.,0.,0.,0.,1.,0.,0.,1.,1.,0.,0.,0.,0.,0.,3.,0.,0.,0.",
    ),
    ("$rim", "106,2,4,0.,0.,0.,8.,0.,0.,8.,8.,0.,0.,0.,0. @form=12"),
    ("$line", "110,0.,0.,0.,9.,0.,0."),
    ("$vertices", "502,2,$ends @form=1"),
    ("$ends", "0.,0.,0.,9.,0.,0."),
    ("$flat", "0.,0.,0.,0.,0.,0.,0.,0."),
    ("$identity", "124,1.,0.,0.,0.,0.,1.,0.,0.,0.,0.,1.,0."),
];

/// The records with the first or the second choice of each `{sound|faulty}`.
pub fn variant(records: &str, is_faulty: bool) -> String {
    let choose = |part: &'_ str| match part.split_once('|') {
        Some((sound, faulty)) => if is_faulty { faulty } else { sound }.to_owned(),
        None => part.to_owned(),
    };
    let chosen: String = records.split(['{', '}']).map(choose).collect();
    let [zeros, ones] = ["0.,", "1.,"].map(|value| value.repeat(100));
    let steep = format!("126,99,99,0,0,1,0,{zeros}{ones}{ones}{}0.,1.,0.,0.,0.", zeros.repeat(3));
    let text = chosen.replace("$steep", &steep);
    PARTS.iter().fold(text, |text, (name, part)| text.replace(name, part))
}

fn run(rule: Rule, severity: Severity, entity: u32, records: &str) {
    for (is_faulty, expected) in [(false, vec![]), (true, vec![(rule, severity, entity)])] {
        let mut model = model(&variant(records, is_faulty));
        let report = iges::check(&model);
        let mut found = outline(&report);
        found.retain(|(found, _, at)| {
            !INCIDENTAL.contains(found) || (*found, *at) == (rule, entity)
        });
        assert_eq!(found, expected, "{report:#?}");

        // A misspelled field is found among neither the parameters nor the directory's fields.
        for finding in report.findings() {
            if let Some((_, rest)) = finding.to_string().split_once("), field ") {
                let field = rest.split(':').next().unwrap();
                assert!(
                    DIRECTORY_FIELDS.contains(&field),
                    "the entity has no such field: {finding}"
                );
            }
        }

        // `fix` mends just what it promises, and uncovers nothing.
        let promised = report.findings().iter().filter(|finding| finding.is_fixable()).count();
        assert_eq!(iges::check::fix(&mut model).len(), promised);
        if promised == report.findings().len() {
            assert_sound(&model);
        }
        assert_eq!(iges::check(&model).findings().len(), report.findings().len() - promised);
        assert_eq!(iges::check::fix(&mut model), []);
    }
}

macro_rules! cases {
    ($($name:ident: $rule:expr, $severity:ident at $entity:literal, $records:literal;)*) => {
        pub const CASES: &[(Rule, Severity, &str)] = &[$(($rule, $severity, $records),)*];

        $(#[test]
        fn $name() {
            run($rule, $severity, $entity, $records);
        })*
    };
}

cases! {
    unknown_type: UnknownEntity, Warning at 1, "{116|5116},0.,0.,0.,0";
    illegal_form: IllegalForm, Error at 1, "$line @form={0|7}";
    illegal_form_of_a_child: IllegalForm, Error at 1, "$line @form={0|7} / 102,1,1";
    reflection_of_form_0: WrongForm, Warning at 1,
        "124,{1|-1}.,0.,0.,0.,0.,1.,0.,0.,0.,0.,1.,0.";
    points_of_another_form: WrongForm, Warning at 1, "106,2,2,0.,0.,0.,1.,1.,1. @form={12|11}";
    conic_of_another_form: WrongForm, Warning at 1,
        "104,4.,0.,9.,0.,0.,-36.,0.,3.,0.,0.,2. @form={1|2}";
    color_code: DirectoryValue, Warning at 1, "$line @color={8|9}";
    line_weight: DirectoryValue, Warning at 1, "$line @weight={1|2}";
    dashed_hatch: DirectoryValue, Warning at 1,
        "106,1,2,0.,0.,0.,1.,1. @form=31 font={1|2} status=100";
    hierarchy_without_property: DirectoryValue, Warning at 1, "$line @status={1|2}";
    string_for_real: Mismatch, Error at 1, "110,0.,0.,0.,{9.|1Hx},0.,0.";
    word_for_real: Mismatch, Error at 1, "110,0.,0.,0.,{9.|nan},0.,0.";
    list_too_short: Mismatch, Error at 3, "$line / 102,{1|4},1";
    flag_of_two: Mismatch, Error at 5, "$line / $line / 118,1,3,{1|2},0";
    negative_index: Mismatch, Error at 3, "$line / 308,{0|-1},1Ha,1,1";
    illegal_code: IllegalCode, Warning at 3,
        "$line / 130,1,{1|4},0,0,0,1.,0.,0.,0.,0.,0.,1.,0.,1.";
    string_count: WrongCount, Warning at 1,
        "212,1,{2|3},1.,1.,1,1.57,0.,0,0,0.,0.,0.,2Hab @font=1";
    property_count: WrongCount, Warning at 1, "406,{1|2},1Ha @form=15";
    empty_group: EmptyList, Warning at 3, "$line / 402,{1,1|0} @form=7";
    one_point_path: EmptyList, Error at 1, "106,2,{2,1.,1.,1.|1},0.,0.,0. @form=12";
    zero_pointer: NullPointer, Error at 3, "$line / 122,{1|0},0.,0.,5.";
    pointer_to_null: NullPointer, Error at 5, "$line / 0 / 122,{1|3},0.,0.,5.";
    negative_view: NullPointer, Warning at 3, "410,1,1.,0,0,0,0,0,0 / 402,1,0,{1|-1} @form=3";
    even_pointer: EvenPointer, Error at 3, "$line / 102,1,{1|2}";
    dangling_part: Reading(DanglingPointer), Error at 3, "$line / 102,1,{1|99}";
    dangling_matrix: Reading(DanglingPointer), Error at 1, "$line @matrix={0|99}";
    dangling_color: Reading(DanglingPointer), Warning at 1, "$line @color={0|-99}";
    dangling_property: Reading(DanglingPointer), Warning at 3,
        "406,1,1Ha @form=15 / $line,0,1,{1|99}";
    extra_values: Reading(ExtraValues), Warning at 1, "$line{|,2.5}";
    color_for_curve: WrongTarget, Error at 5, "$line / 314,0.,0.,0. / 102,1,{1|3}";
    line_for_matrix: WrongTarget, Error at 5, "$identity / $line / $line @matrix={1|3}";
    line_for_color: WrongTarget, Warning at 5, "314,0.,0.,0. / $line / $line @color=-{1|3}";
    open_shell_of_a_solid: WrongTarget, Error at 21,
        "$pillow / 514,2,15,1,17,1 @form={1|2} / 186,19,1,0";
    composite_in_itself: OwnershipCycle, Error at 3, "$line / 102,1,{1|3}";
    subfigure_in_itself: OwnershipCycle, Error at 5,
        "$line / 308,0,1Ha,1,{1|5} / 408,3,0.,0.,0.,1.";
    group_in_itself: OwnershipCycle, Error at 5,
        "$line / 402,1,{1|5} @form=7 / 402,1,3 @form=7";
    matrix_cycle: MatrixCycle, Error at 3, "$identity @matrix=3 / $identity @matrix={0|1}";
    independent_part: SubordinateSwitch, Warning at 1, "$line @status={10000|0} / 102,1,1";
    dependent_root: SubordinateSwitch, Warning at 1, "$line @status={0|10000}";
    parameter_curve_as_geometry: UseFlag, Warning at 3,
        "$patch / $uv @status={10500|10000} / $rim / 142,0,1,3,5,0";
    missing_back_pointer: MissingBackPointer, Warning at 1, "$line{,1,3|} / 402,1,1 @form=1";
    scaling_matrix: MatrixNotRigid, Error at 1, "124,{1.|2.},0.,0.,0.,0.,1.,0.,0.,0.,0.,1.,0.";
    rounded_matrix: MatrixNotRigid, Warning at 1,
        "124,{1.0000004|1.001},0.,0.,0.,0.,1.,0.,0.,0.,0.,1.,0.";
    placed_vertices: MatrixUse, Error at 3, "$identity / 502,1,0.,0.,0. @form=1 matrix={0|1}";
    lifted_parameter_curve: MatrixUse, Warning at 3,
        "$patch / $uv @matrix=9 / $rim / 142,0,1,3,5,0 / 124,1.,0.,0.,0.,0.,1.,0.,0.,0.,0.,1.,{0.|4.}";
    line_of_no_length: Degenerate, Warning at 1, "110,0.,0.,0.,{9.|0.},0.,0.";
    zero_direction: Degenerate, Error at 1, "123,0.,0.,{2.|0.}";
    arc_far_off: ArcRadius, Error at 1, "100,0.,0.,0.,10.,0.,0.,{10.|12.}";
    arc_slightly_off: ArcRadius, Warning at 1, "100,0.,0.,0.,10.,0.,0.,{10.000001|10.001}";
    conic_end_off: Conic, Error at 1, "104,4.,0.,9.,0.,0.,-36.,0.,3.,0.,0.,{2.|2.5} @form=1";
    imaginary_conic: Conic, Error at 1, "104,4.,0.,9.,0.,0.,{-36.|36.},0.,3.,0.,0.,2. @form=1";
    two_branches: Conic, Error at 1,
        "104,9.,0.,-16.,0.,0.,-144.,0.,4.,0.,{5.|-5.},2.25 @form=2";
    even_witness: Polyline, Warning at 1, "106,1,{3,0.,2.,0.|2,0.},0.,0.,1.,0. @form=40 font=1";
    nested_composite: NestedComposite, Warning at 5, "$line / 102,1,1 / 102,1,{1|3}";
    large_gap: CompositeGap, Error at 5, "$line / 110,{9.|10.},0.,0.,9.,9.,0. / 102,2,1,3";
    small_gap: CompositeGap, Warning at 5, "$line / 110,{9.|9.001},0.,0.,9.,9.,0. / 102,2,1,3";
    reversed_segment: CompositeGap, Warning at 5,
        "$line / 110,{9.,0.,0.,9.,9.|9.,9.,0.,9.,0.},0. / 102,2,1,3";
    gap_by_a_matrix: CompositeGap, Error at 5,
        "$line / $line @matrix=7 / 102,2,1,3 / 124,1.,0.,0.,{9.|12.},0.,1.,0.,0.,0.,0.,1.,0.";
    gap_on_a_surface: CompositeGap, Error at 7,
        "$patch / 110,0.,0.,0.,1.,0.,0. / 110,1.,{0.|.5},0.,1.,1.,0. / 102,2,3,5 / 106,2,3,0.,0.,0.,8.,0.,0.,8.,8.,0. @form=12 / 142,0,1,7,9,0";
    open_path: OpenCurve, Error at 1, "106,1,4,0.,0.,0.,5.,0.,5.,5.,0.,{0.|2.} @form=63";
    open_trim: OpenCurve, Error at 7,
        "$patch / $uv / 106,2,4,0.,0.,0.,8.,0.,0.,8.,8.,0.,0.,{0.|0.3},0. @form=12 / 142,0,1,3,5,0 / 144,1,1,0,7";
    open_boundary: OpenCurve, Error at 7, "$patch / $rim / $line / 141,0,1,1,1,{3|5},1,0";
    broken_spline: SplineSegments, Error at 1,
        "112,1,0,3,2,0.,1.,2.,0.,1.,0.,0.,$flat,{1.|3.},1.,0.,0.,$flat,2.,1.,0.,0.,$flat";
    degree_too_high: SplineDegree, Error at 1,
        "126,1,{1|2},0,0,1,0,0.,0.,{|0.,}1.,1.,1.,1.,$ends,0.,1.,0.,0.,0.";
    falling_knots: KnotOrder, Error at 1,
        "126,1,1,0,0,1,0,0.,{0.|2.},1.,1.,1.,1.,$ends,0.,1.,0.,0.,0.";
    zero_weight: Weight, Error at 1,
        "126,1,1,0,0,0,0,0.,0.,1.,1.,1.,{2.|0.},$ends,0.,1.,0.,0.,0.";
    range_beyond_knots: ParameterRange, Error at 1,
        "126,1,1,0,0,1,0,0.,0.,1.,1.,1.,1.,$ends,0.,{.5|2.},0.,0.,0.";
    turn_a_little_too_far: ParameterRange, Warning at 5,
        "$line / 110,0.,1.,0.,9.,1.,0. / 120,1,3,0.,{6.283186|6.29}";
    open_but_flagged_closed: SplineFlag, Warning at 1,
        "126,1,1,0,{0|1},1,0,0.,0.,1.,1.,1.,1.,$ends,0.,1.,0.,0.,0.";
    rational_but_flagged_polynomial: SplineFlag, Error at 1,
        "126,1,1,0,0,{0|1},0,0.,0.,1.,1.,1.,2.,$ends,0.,1.,0.,0.,0.";
    planar_without_normal: SplineFlag, Warning at 1,
        "126,1,1,1,0,1,0,0.,0.,1.,1.,1.,1.,$ends,0.,1.,0.,0.,{1.|0.}";
    skew_block: Axis, Error at 1, "150,1.,1.,1.,0.,0.,0.,1.,0.,0.,{0.,0.,1.|.6,0.,.8}";
    long_axis: Axis, Warning at 1, "154,1.,1.,0.,0.,0.,0.,0.,{1.|2.}";
    reference_along_axis: Axis, Error at 7,
        "116,0.,0.,0.,0 / 123,0.,0.,1. / 123,1.,0.,0. / 190,1,3,{5|3} @form=1";
    negative_radius: Size, Error at 1, "158,{1.|-1.},0.,0.,0.";
    flat_cone: Size, Error at 5, "116,0.,0.,0.,0 / 123,0.,0.,1. / 194,1,3,1.,{45.|90.}";
    boundary_on_another_surface: TrimSurface, Warning at 9,
        "$patch / $uv / $rim / 142,0,1,3,5,0 / 144,{1|11},1,0,7 / $patch";
    one_curve: TrimCurves, Warning at 7, "$patch / $uv / $rim / 142,0,1,3,{5|0},0";
    no_curve: TrimCurves, Error at 7, "$patch / $uv / $rim / 142,0,1,{3,5|0,0},0";
    curves_disagree: TrimMismatch, Warning at 7,
        "$patch / 110,0.,0.,0.,1.,0.,0. / 110,{0.,0.,0.,8.|8.,0.,0.,0.},0.,0. / 142,0,1,3,5,0";
    beyond_the_surface: TrimOutside, Warning at 7,
        "$patch / 110,0.,0.,0.,{1.|2.},0.,0. / 110,0.,0.,0.,8.,0.,0. / 142,0,1,3,5,0";
    missing_operand: BooleanTree, Error at 5,
        "158,1.,0.,0.,0. / 158,2.,0.,0.,0. / 180,3,-1,{-3,1|1,-3}";
    lone_operand: BooleanTree, Warning at 5,
        "158,1.,0.,0.,0. / 158,2.,0.,0.,0. / 180,{3,-1,-3,1|1,-1}";
    vertex_index: Index, Error at 5, "$line / $vertices / 504,1,1,3,1,3,{2|3} @form=1 status=1";
    array_position: Index, Error at 3, "$line / 414,1,3,0.,0.,0.,1.,0.,1.,1,0,{3|4}";
    edge_off_its_vertex: EdgeEnds, Error at 5,
        "110,0.,0.,0.,{9.|7.},0.,0. / $vertices / 504,1,1,3,1,3,2 @form=1 status=1";
    reversed_edge: EdgeEnds, Warning at 5, "$line / $vertices / 504,1,1,3,{1,3,2|2,3,1} @form=1 status=1";
    open_loop: OpenLoop, Error at 7,
        "$line / $vertices / 504,1,1,3,1,3,2 @form=1 status=1 / 508,{2,0,5,1,0,0|1},0,5,1,1,0 @form=1";
    loop_with_a_reversed_use: OpenLoop, Warning at 7,
        "$line / $vertices / 504,1,1,3,1,3,2 @form=1 status=1 / 508,2,0,5,1,{0|1},0,0,5,1,1,0 @form=1";
    solid_with_a_hole: EdgeUse, Error at 19,
        "$pillow / 514,{2,17,1|1},15,1 @form=1 / 186,19,1,0";
    face_the_wrong_way: EdgeUse, Warning at 19, "$pillow / 514,2,15,1,17,{1|0} @form=1";
    wrong_depth: SubfigureDepth, Warning at 7,
        "$line / 308,0,1Ha,1,1 / 408,3,0.,0.,0.,1. / 308,{1|0},1Hb,1,5";
    color_in_bytes: ColorRange, Warning at 1, "314,{100.|255.},0.,0.";
    too_few_strings: Annotation, Warning at 1,
        "212,1,2,1.,1.,1,1.57,0.,0,0,0.,0.,0.,2Hab @font=1 form={0|1}";
    headless_leader: Annotation, Warning at 1, "214,1,{1.|0.},1.,0.,0.,0.,5.,5. @form=1";
    font_pattern: Definition, Warning at 1, "304,2,1.,1.,1H{2|x} @form=2";
    too_few_nodes: FiniteElement, Error at 3, "134,0.,0.,0.,0 / 136,{31|1},1,1,1Ha";
    short_record: ShortRecord, Warning at 1,
        "126,1,1,0,0,1,0,0.,0.,1.,1.,1.,1.,$ends,0.,1.{,0.,0.,0.|}";
    no_count: ShortRecord, Warning at 3, "$line / 320,0,1Ha,1,1,0,1Hb,0{,0|}";
    comment: Comment, Warning at 1, "$line;{|a remark}";
    sphere: Csg, Warning at 1, "{116,0.,0.,0.,0|158,1.,0.,0.,0.}";
    bounded_surface: BoundedSurface, Warning at 7,
        "$patch / $rim / 141,0,1,1,1,3,1,0 / {0|143,0,1,1,5}";
    hole_the_wrong_way: TrimDirection, Warning at 9,
        "$patch / $uv / $rim / 142,0,1,3,5,0 / 144,1,{1,0,7|0,1,0,7}";
    shared_surface: SharedSurface, Warning at 1,
        "$patch / $patch / 144,1,0,0,0 / 144,{3|1},0,0,0";
    unclamped: UnclampedKnots, Warning at 1,
        "126,1,1,0,0,1,0,{0.|-1.},0.,1.,1.,1.,1.,$ends,0.,1.,0.,0.,0.";
    same_name: SubfigureName, Warning at 5, "$line / 308,0,1Ha,1,1 / 308,0,1H{b|a},1,1";
    scaled_instance: InstancePlacement, Warning at 5,
        "$line / 308,0,1Ha,1,1 / 408,3,0.,0.,0.,{1.|2.}";
    name_with_subscript: NameSubscript, Warning at 3,
        "406,1,1Ha @form=15 / $line,0,1,1 @subscript={0|4}";
    point_cloud: PointCloud, Warning at 1, "106,2,2,0.,0.,0.,1.,1.,1. @form={12|2}";
    unused_parameter_curve: Unreferenced, Warning at 1, "$line @status={0|500}";
    face_on_a_whole_plane: UnboundedFace, Error at 3, "{$patch|108,0.,0.,1.,0.,0,0.,0.,0.,0.} / 144,1,0,0,0";
    face_on_an_offset_of_a_whole_plane: UnboundedFace, Error at 5,
        "{$patch|108,0.,0.,1.,0.,0,0.,0.,0.,0.} / 140,0.,0.,1.,2.,1 / 144,3,0,0,0";
    face_on_a_whole_cylinder: UnboundedFace, Error at 7,
        "116,0.,0.,0.,0 / 123,0.,0.,1. / {198,1,3,5.,1.|192,1,3,5.} / 144,5,0,0,0";
    face_on_a_swept_ray: UnboundedFace, Error at 5, "$line @form={0|1} / 122,1,0.,0.,1. / 144,3,0,0,0";
    huge_degree: NotChecked, Warning at 1, "{$line|$steep}";
}
