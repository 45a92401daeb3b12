//! Electrical and piping networks.

use iges_derive::{IgesEntity, IgesParams};
use serde::{Deserialize, Serialize};

use super::{Entity, Network, Point, TextStyle, TextTemplate, Transform};
use crate::record::{Param, Ref};

/// A point at which a network is connected.
///
/// Type 132, form 0.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, IgesEntity)]
#[serde(deny_unknown_fields)]
#[iges(entity = 132, title = "Connect Point", usage = Positional)]
pub struct ConnectPoint {
    /// Where it is.
    #[iges(length)]
    pub position: [f64; 3],
    /// The geometry that marks it.
    pub symbol: Option<Ref<Entity>>,
    /// What sort of connection it is.
    pub kind: ConnectionKind,
    /// What flows through it.
    pub medium: Medium,
    /// Such as a pin number.
    pub identifier: String,
    /// How the identifier is shown.
    pub identifier_template: Option<Ref<TextTemplate>>,
    /// The name of its function.
    pub name: String,
    /// How the name is shown.
    pub name_template: Option<Ref<TextTemplate>>,
    /// A number that no other has.
    pub unique_id: i32,
    /// The standard's code for its function, such as 1 for an input and 5 for ground.
    pub function: u32,
    /// Whether it may not be swapped with another.
    pub fixed: bool,
    /// The network or instance that it belongs to.
    #[iges(link = None)]
    pub owner: Option<Ref<Network>>,
    /// The matrix that places it.
    #[iges(transform)]
    pub transform: Option<Ref<Transform>>,
}

/// What sort of connection a [`ConnectPoint`] is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize, IgesParams)]
#[repr(i32)]
pub enum ConnectionKind {
    /// Unspecified.
    Unspecified = 0,
    /// Logical.
    Logical = 1,
    /// Physical.
    Physical = 2,
    /// A logical component's pin.
    ComponentPin = 101,
    /// A logical port.
    Port = 102,
    /// A logical connector to another page.
    OffPage = 103,
    /// Global signal.
    GlobalSignal = 104,
    /// Surface mount pin.
    SurfaceMountPin = 201,
    /// Blind pin.
    BlindPin = 202,
    /// Through pin.
    ThroughPin = 203,
    /// A code that has no name here.
    #[iges(other)]
    Other(i32),
}

/// What flows through a network.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize, IgesParams)]
#[repr(i32)]
pub enum Medium {
    /// Unspecified.
    Unspecified = 0,
    /// Electrical.
    Electrical = 1,
    /// Fluid.
    Fluid = 2,
    /// A code that has no name here.
    #[iges(other)]
    Other(i32),
}

/// Whether a network is a schematic or the thing itself.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize, IgesParams)]
#[repr(i32)]
pub enum NetworkKind {
    /// Unspecified.
    Unspecified = 0,
    /// Logical.
    Logical = 1,
    /// Physical.
    Physical = 2,
    /// A code that has no name here.
    #[iges(other)]
    Other(i32),
}

/// A component with connect points, to be used many times.
///
/// Type 320, form 0.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, IgesEntity)]
#[serde(deny_unknown_fields)]
#[iges(entity = 320, title = "Network Subfigure Definition", usage = Definition)]
pub struct NetworkSubfigure {
    /// 0 if no member is an instance; otherwise one more than the deepest definition used.
    pub depth: u32,
    /// Its name.
    pub name: String,
    /// What it is drawn with.
    pub members: Vec<Ref<Entity>>,
    /// Whether it is logical or physical.
    pub kind: NetworkKind,
    /// Its main reference designator.
    pub designator: String,
    /// How the designator is shown.
    pub designator_template: Option<Ref<TextTemplate>>,
    /// An instance has as many as its definition.
    pub connect_points: Vec<Option<Ref<ConnectPoint>>>,
    /// The matrix that places it.
    #[iges(transform)]
    pub transform: Option<Ref<Transform>>,
}

/// One use of a [`NetworkSubfigure`].
///
/// Type 420, form 0. It is scaled, then moved by `transform`, then translated.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, IgesEntity)]
#[serde(deny_unknown_fields)]
#[iges(entity = 420, title = "Network Subfigure Instance")]
pub struct NetworkInstance {
    /// The component.
    pub definition: Ref<NetworkSubfigure>,
    /// Where its origin goes.
    #[iges(length)]
    pub translation: [f64; 3],
    /// The scale along x.
    #[iges(default = 1.0)]
    pub scale_x: f64,
    /// The scale along y.
    #[iges(default_from = scale_x)]
    pub scale_y: f64,
    /// The scale along z.
    #[iges(default_from = scale_x)]
    pub scale_z: f64,
    /// Whether it is logical or physical.
    pub kind: NetworkKind,
    /// Its main reference designator.
    pub designator: String,
    /// How the designator is shown.
    pub designator_template: Option<Ref<TextTemplate>>,
    /// An instance has as many as its definition.
    pub connect_points: Vec<Option<Ref<ConnectPoint>>>,
    /// The matrix that places it.
    #[iges(transform)]
    pub transform: Option<Ref<Transform>>,
}

/// One path through a network, such as a signal.
///
/// Type 402, form 18.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, IgesEntity)]
#[serde(deny_unknown_fields)]
#[iges(entity = 402, form = 18, title = "Flow", usage = Structure, ignore_transform)]
pub struct Flow {
    /// Whether it is logical or physical.
    #[iges(count(ncf = 2, nf = flows.len(), nc = connections.len(), nj = joins.len()))]
    #[iges(count(nn = names.len(), nt = displays.len(), np = continuations.len()))]
    pub kind: NetworkKind,
    /// What flows along it.
    pub medium: Medium,
    /// The flows that go with it.
    #[iges(len = nf, link = Logical)]
    pub flows: Vec<Ref<Flow>>,
    /// Its connect points, or groups of them.
    #[iges(len = nc, link = Logical, back_pointer)]
    pub connections: Vec<Ref<Entity>>,
    /// The geometry that joins them.
    #[iges(len = nj, link = Logical, back_pointer)]
    pub joins: Vec<Ref<Entity>>,
    /// Its names.
    #[iges(len = nn)]
    pub names: Vec<String>,
    /// The templates or notes that show its names.
    #[iges(len = nt, link = Logical)]
    pub displays: Vec<Ref<Entity>>,
    /// The flows that continue it.
    #[iges(len = np, link = Logical, back_pointer)]
    pub continuations: Vec<Option<Ref<Flow>>>,
}

/// One path through a piping network.
///
/// Type 402, form 20.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, IgesEntity)]
#[serde(deny_unknown_fields)]
#[iges(entity = 402, form = 20, title = "Piping Flow", usage = Structure, ignore_transform)]
pub struct PipingFlow {
    /// Whether it is logical or physical.
    #[iges(count(ncf = 1, nf = flows.len(), nc = connections.len(), nj = joins.len()))]
    #[iges(count(nn = names.len(), nt = displays.len(), np = continuations.len()))]
    pub kind: NetworkKind,
    /// The flows that go with it.
    #[iges(len = nf, link = Logical)]
    pub flows: Vec<Ref<PipingFlow>>,
    /// Its connect points.
    #[iges(len = nc, link = Logical)]
    pub connections: Vec<Ref<ConnectPoint>>,
    /// The geometry that joins them.
    #[iges(len = nj, link = Logical)]
    pub joins: Vec<Ref<Entity>>,
    /// Its names.
    #[iges(len = nn)]
    pub names: Vec<String>,
    /// How its names are shown.
    #[iges(len = nt, link = Logical)]
    pub displays: Vec<Ref<TextTemplate>>,
    /// The flows that continue it.
    #[iges(len = np, link = Logical)]
    pub continuations: Vec<Option<Ref<PipingFlow>>>,
}

/// The obsolete forerunner of [`Flow`].
///
/// Type 402, form 8.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, IgesEntity)]
#[serde(deny_unknown_fields)]
#[iges(entity = 402, form = 8, title = "Signal String", ignore_transform)]
pub struct SignalString {
    /// The signal's names.
    #[iges(count(ns = names.len(), n1 = connections.len(), n2 = schematic.len(), n3 = physical.len()), len = ns)]
    pub names: Vec<String>,
    /// What it connects.
    #[iges(len = n1, link = Logical)]
    pub connections: Vec<Ref<ConnectNode>>,
    /// Its geometry in the schematic.
    #[iges(len = n2, link = Logical)]
    pub schematic: Vec<Ref<Entity>>,
    /// Its geometry in the product.
    #[iges(len = n3, link = Logical)]
    pub physical: Vec<Ref<Entity>>,
}

/// The obsolete forerunner of [`TextTemplate`].
///
/// Type 402, form 10.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, IgesEntity)]
#[serde(deny_unknown_fields)]
#[iges(entity = 402, form = 10, title = "Text Node", ignore_transform)]
pub struct TextNode {
    /// Where the text is.
    #[iges(count(np = points.len(), ntd = 1), len = np, link = Logical)]
    pub points: Vec<Ref<Point>>,
    /// The width and height of a character.
    #[iges(length)]
    pub character_size: [f64; 2],
    /// The font and orientation.
    pub style: TextStyle,
}

/// The obsolete forerunner of [`ConnectPoint`].
///
/// Type 402, form 11.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, IgesEntity)]
#[serde(deny_unknown_fields)]
#[iges(entity = 402, form = 11, title = "Connect Node", ignore_transform)]
pub struct ConnectNode {
    /// Where it is.
    #[iges(count(nc = points.len(), np = data.len()), len = nc, link = Logical)]
    pub points: Vec<Ref<Point>>,
    /// Values that the sender defines.
    #[iges(len = np)]
    pub data: Vec<Param>,
}

/// A filled shape in the XY plane, as on a printed circuit.
///
/// Type 125, forms 0 to 4.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, IgesEntity)]
#[serde(deny_unknown_fields)]
#[iges(entity = 125, forms = 0..=4, title = "Flash", hierarchy = Parent, line_font = 1)]
pub struct Flash {
    /// The shape.
    #[iges(form)]
    pub form: FlashForm,
    /// Its reference point.
    #[iges(length)]
    pub position: [f64; 2],
    /// Its two sizes. A circle has only the first.
    #[iges(length)]
    pub size: [f64; 2],
    /// In radians.
    pub rotation: f64,
    /// For [`FlashForm::Defined`], the closed area.
    pub shape: Option<Ref<Entity>>,
    /// The matrix that places it.
    #[iges(transform)]
    pub transform: Option<Ref<Transform>>,
}

/// The form of a [`Flash`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize, IgesParams)]
pub enum FlashForm {
    /// Another entity gives the shape.
    Defined = 0,
    /// Circle.
    Circle = 1,
    /// Rectangle.
    Rectangle = 2,
    /// Donut.
    Donut = 3,
    /// Canoe.
    Canoe = 4,
}
