//! Standard output, of which each heap has a buffer.
//!
//! That is flushed before a heap tells another anything, so text comes out in the order that the program can
//! see. And while there are workers each line goes out whole, so that none is torn by another's.

use std::rc::Rc;

use cargo_scheme_core::io::output::Buffering;
use cargo_scheme_core::io::port::Port;
use cargo_scheme_core::io::standard::StandardStream;
use cargo_scheme_core::machine::Cx;

#[derive(Default)]
struct Screen {
    port: Option<Rc<Port>>,
    /// Whether it has been taken off buffering by blocks.
    is_by_line: bool,
}

fn screen(cx: &mut Cx) -> Option<Rc<Port>> {
    if cx.state::<Screen>().port.is_none() {
        StandardStream::Output.parameter(cx);
        cx.state::<Screen>().port = StandardStream::Output.first_port(cx);
    }
    cx.state::<Screen>().port.clone()
}

pub fn flush(cx: &mut Cx) {
    screen(cx).inspect(|port| port.output.borrow_mut().flush_unasked());
}

pub fn set_by_line(cx: &mut Cx, is_by_line: bool) {
    let Some(port) = screen(cx) else { return };
    let (output, screen) = (&mut *port.output.borrow_mut(), cx.state::<Screen>());
    if is_by_line != screen.is_by_line
        && (screen.is_by_line || output.buffering() == Buffering::Block)
    {
        output.set_buffering(if is_by_line { Buffering::Line } else { Buffering::Block });
        screen.is_by_line = is_by_line;
    }
}
