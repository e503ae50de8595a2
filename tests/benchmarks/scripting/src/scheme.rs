use cargo_scheme_expander::Environment;
use cargo_scheme_runtime::{Callback, Procedure, Scheme, scheme_record};

use crate::{Language, Line};

mod generated {
    cargo_scheme_runtime::include_modules!();
}

use generated::jobs;

scheme_record!(Line as "line" { sku, price, quantity });

pub const SHORT_SCRIPT: &str = "(define (double n) (* 2 n)) (double 21)";

fn add() -> Callback {
    Callback::new(|a: i64, b: i64| a + b)
}

fn open() -> (Scheme, Environment) {
    let mut vm = Scheme::new();
    let env = Environment::new(&mut vm, &generated::LIBRARIES, &["(scheme base)"]).unwrap();
    (vm, env)
}

pub struct Evaluated {
    vm: Scheme,
    env: Environment,
    total: Procedure,
}

impl Evaluated {
    pub fn new() -> Evaluated {
        let (mut vm, env) = open();
        let text = concat!(include_str!("../jobs/computing.scm"), include_str!("../jobs/line.scm"));
        env.eval::<()>(&mut vm, text).unwrap();
        Evaluated { total: env.get(&mut vm, "total").unwrap(), vm, env }
    }

    fn procedure(&mut self, name: &str) -> Procedure {
        self.env.get(&mut self.vm, name).unwrap()
    }
}

impl Language for Evaluated {
    fn name(&self) -> &'static str {
        "evaluated"
    }

    fn compute(&mut self, function: &str, argument: i64) -> i64 {
        self.procedure(function).call(&mut self.vm, (argument,)).unwrap()
    }

    fn total(&mut self, line: Line) -> i64 {
        self.total.call(&mut self.vm, (line,)).unwrap()
    }

    fn call_host(&mut self, count: i64) -> i64 {
        self.procedure("call-host").call(&mut self.vm, (add(), count)).unwrap()
    }

    fn start(&self) -> i64 {
        let (mut vm, env) = open();
        env.eval(&mut vm, SHORT_SCRIPT).unwrap()
    }
}

pub struct Compiled(Scheme);

impl Compiled {
    pub fn new() -> Compiled {
        Compiled(Scheme::new())
    }
}

impl Language for Compiled {
    fn name(&self) -> &'static str {
        "compiled"
    }

    fn compute(&mut self, function: &str, argument: i64) -> i64 {
        match function {
            "fib" => jobs::fib(&mut self.0, argument),
            "sieve" => jobs::sieve(&mut self.0, argument),
            _ => jobs::orbits(&mut self.0, argument),
        }
        .unwrap()
    }

    fn total(&mut self, line: Line) -> i64 {
        jobs::total(&mut self.0, line).unwrap()
    }

    fn call_host(&mut self, count: i64) -> i64 {
        jobs::call_host(&mut self.0, add(), count).unwrap()
    }

    /// Its short function is compiled too.
    fn start(&self) -> i64 {
        2 * jobs::fib::<i64>(&mut Scheme::new(), 8).unwrap()
    }
}
