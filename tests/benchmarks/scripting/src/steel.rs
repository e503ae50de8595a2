use steel::SteelVal;
use steel::rvals::{Custom, FromSteelVal, IntoSteelVal};
use steel::steel_vm::engine::Engine;
use steel::steel_vm::register_fn::RegisterFn;

use crate::scheme::SHORT_SCRIPT;
use crate::{Language, Line};

impl Custom for Line {}

pub struct Steel {
    engine: Engine,
    total: SteelVal,
}

impl Steel {
    pub fn new() -> Steel {
        let mut engine = Engine::new();
        engine
            .register_fn("host-add", |a: i64, b: i64| a + b)
            .register_fn("line-sku", |line: &Line| line.sku.clone())
            .register_fn("line-price", |line: &Line| line.price)
            .register_fn("line-quantity", |line: &Line| line.quantity);
        engine.run(include_str!("../jobs/computing.scm")).unwrap();
        engine.run(include_str!("../jobs/line.steel.scm")).unwrap();
        Steel { total: engine.extract_value("total").unwrap(), engine }
    }

    fn call(&mut self, function: SteelVal, arguments: Vec<SteelVal>) -> i64 {
        i64::from_steelval(&self.engine.call_function_with_args(function, arguments).unwrap())
            .unwrap()
    }

    fn get(&self, name: &str) -> SteelVal {
        self.engine.extract_value(name).unwrap()
    }
}

impl Language for Steel {
    fn name(&self) -> &'static str {
        "Steel"
    }

    fn compute(&mut self, function: &str, argument: i64) -> i64 {
        self.call(self.get(function), vec![argument.into_steelval().unwrap()])
    }

    fn total(&mut self, line: Line) -> i64 {
        self.call(self.total.clone(), vec![line.into_steelval().unwrap()])
    }

    fn call_host(&mut self, count: i64) -> i64 {
        self.call(self.get("call-host"), vec![self.get("host-add"), count.into_steelval().unwrap()])
    }

    fn start(&self) -> i64 {
        i64::from_steelval(Engine::new().run(SHORT_SCRIPT).unwrap().last().unwrap()).unwrap()
    }
}
