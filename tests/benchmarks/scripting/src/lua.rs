use mlua::Function;

use crate::{Language, Line};

pub struct Lua {
    lua: mlua::Lua,
    total: Function,
}

impl Lua {
    pub fn new() -> Lua {
        let lua = mlua::Lua::new();
        lua.load(include_str!("../jobs/jobs.lua")).exec().unwrap();
        Lua { total: lua.globals().get("total").unwrap(), lua }
    }

    fn function(&self, name: &str) -> Function {
        self.lua.globals().get(name).unwrap()
    }
}

impl Language for Lua {
    fn name(&self) -> &'static str {
        if cfg!(feature = "luajit") { "LuaJIT" } else { "Lua 5.4" }
    }

    fn compute(&mut self, function: &str, argument: i64) -> i64 {
        self.function(function).call(argument).unwrap()
    }

    fn total(&mut self, line: Line) -> i64 {
        let table = self.lua.create_table_with_capacity(0, 3).unwrap();
        table.raw_set("sku", line.sku).unwrap();
        table.raw_set("price", line.price).unwrap();
        table.raw_set("quantity", line.quantity).unwrap();
        self.total.call(table).unwrap()
    }

    fn call_host(&mut self, count: i64) -> i64 {
        let add = self.lua.create_function(|_, (a, b): (i64, i64)| Ok(a + b)).unwrap();
        self.function("call_host").call((add, count)).unwrap()
    }

    fn start(&self) -> i64 {
        mlua::Lua::new()
            .load("function double(n) return 2 * n end return double(21)")
            .eval()
            .unwrap()
    }
}
