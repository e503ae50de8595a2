//! A service that prices orders. Its rules are compiled Scheme, and its offers are a script.

mod offers;

use std::path::PathBuf;
use std::time::Duration;

use axum::extract::State;
use axum::http::StatusCode;
use axum::response::{IntoResponse, Response};
use axum::routing::post;
use axum::{Json, Router};
use cargo_scheme_runtime::{Callback, Error, Pool, Procedure, Scheme, scheme_record};
use serde::{Deserialize, Serialize};

mod scheme {
    cargo_scheme_runtime::include_modules!();
}

#[derive(Deserialize)]
struct Order {
    sku: String,
    quantity: i64,
}

#[derive(Serialize)]
struct Rejection {
    field: String,
    reason: String,
}

#[derive(Serialize)]
struct Price {
    cents: u64,
}

scheme_record!(Order as "order" { sku, quantity });
scheme_record!(Rejection as "rejection" { field, reason });

/// Two Schemes, each with the script's procedure `offer`.
type Rules = Pool<Procedure>;

/// Starts to watch the script in the file `offers`, and gives the routes.
pub fn service(offers: PathBuf) -> Result<Router, Error> {
    let (path, text) = (offers.clone(), std::fs::read(&offers).map_err(Error::wrap)?);
    let rules = Pool::new(2, move || {
        let mut vm = Scheme::builder().heap_limit(64 << 20).build();
        vm.set_step_limit(Some(1_000_000));
        offers::load(&mut vm, &path).map(|offer| (vm, offer))
    })?;
    tokio::spawn(offers::watch(offers, text, rules.clone()));
    Ok(Router::new().route("/price", post(price)).with_state(rules))
}

/// It stands for a query to a database, and takes as long as a slow one.
async fn unit_price(sku: String) -> Option<u32> {
    tokio::time::sleep(Duration::from_millis(50)).await;
    [("tea", 350), ("coffee", 500)].into_iter().find(|it| it.0 == sku).map(|it| it.1)
}

async fn price(State(rules): State<Rules>, Json(order): Json<Order>) -> Response {
    let call = rules.call_async(|vm, offer| {
        scheme::shop::rules::price_order(vm, order, Callback::new_async(unit_price), &*offer)
    });
    let error = match call.await {
        Ok(cents) => return Json(Price { cents }).into_response(),
        Err(error) => error,
    };
    match rules.raised::<Rejection>(&error).await {
        Ok(rejection) => (StatusCode::UNPROCESSABLE_ENTITY, Json(rejection)).into_response(),
        Err(_) => {
            eprintln!("the rules have failed: {error:?}");
            StatusCode::INTERNAL_SERVER_ERROR.into_response()
        }
    }
}
