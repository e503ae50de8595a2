use rhai::{AST, Engine, FuncArgs, Scope};

use crate::{Language, Line};

pub struct Rhai {
    engine: Engine,
    jobs: AST,
}

impl Rhai {
    pub fn new() -> Rhai {
        let mut engine = Engine::new();
        engine
            .register_fn("add", |a: i64, b: i64| a + b)
            .register_get("sku", |line: &mut Line| line.sku.clone())
            .register_get("price", |line: &mut Line| line.price)
            .register_get("quantity", |line: &mut Line| line.quantity);
        Rhai { jobs: engine.compile(include_str!("../jobs/jobs.rhai")).unwrap(), engine }
    }

    fn call(&self, function: &str, arguments: impl FuncArgs) -> i64 {
        self.engine.call_fn(&mut Scope::new(), &self.jobs, function, arguments).unwrap()
    }
}

impl Language for Rhai {
    fn name(&self) -> &'static str {
        "rhai"
    }

    fn compute(&mut self, function: &str, argument: i64) -> i64 {
        self.call(function, (argument,))
    }

    fn total(&mut self, line: Line) -> i64 {
        self.call("total", (line,))
    }

    fn call_host(&mut self, count: i64) -> i64 {
        self.call("call_host", (count,))
    }

    fn start(&self) -> i64 {
        Engine::new().eval("fn double(n) { 2 * n } double(21)").unwrap()
    }
}
