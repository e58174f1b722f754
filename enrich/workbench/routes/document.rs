//! What the OpenAPI document says of all the routes alike.

use serde_json::{Value, json};
use utoipa::OpenApi;

use super::extract::Flag;
use crate::workbench::Refusal;

#[derive(OpenApi)]
#[openapi(
    info(
        title = "enrich workbench",
        version = "1",
        description = "Later releases may add routes, fields and kinds, and remove none. A body is at \
                       most 256 KiB, and an upload 500 MB. Only a server that `enrich open` started \
                       answers the routes under /api/project."
    ),
    security((), ("token" = [])),
    components(schemas(Refusal, Flag))
)]
struct Preamble;

pub(super) fn preamble() -> utoipa::openapi::OpenApi {
    Preamble::openapi()
}

/// Adds the token, the refusal that any route may give, and the name that any JSON body may have.
pub(super) fn completed(described: utoipa::openapi::OpenApi) -> String {
    let mut document = json!(described);
    document["components"]["securitySchemes"]["token"] = json!({
        "type": "http",
        "scheme": "bearer",
        "description": "On loopback, the key in the server's address, which ENRICH_KEY sets. Beyond \
                        it, a token from `enrich token add`. A read-only server needs neither.",
    });
    let mut bodies = Vec::new();
    for operation in members(&mut document["paths"]).flat_map(members) {
        operation["operationId"] =
            camel_case(operation["operationId"].as_str().unwrap_or_default()).into();
        // OpenAPI 3.1 requires a description of every response.
        for response in members(&mut operation["responses"]) {
            response["description"] = json!("Success.");
        }
        operation["responses"]["default"] = json!({
            "description": "Refused, with the cause. A conflict is a 409.",
            "content": { "application/json": { "schema": { "$ref": "#/components/schemas/Error" } } },
        });
        let body = operation.pointer("/requestBody/content/application~1json/schema/$ref");
        bodies.extend(body.and_then(Value::as_str).map(String::from));
    }
    for reference in bodies {
        if let Some(schema) = document.pointer_mut(reference.trim_start_matches('#')) {
            schema["properties"]["annotator"] =
                json!({ "type": "string", "description": "Your name, unless a token gives it." });
        }
    }
    document.to_string()
}

/// Generated clients name their methods after the operations, so these keep their first spelling.
fn camel_case(name: &str) -> String {
    let mut words = name.split('_');
    let mut joined = words.next().unwrap_or_default().to_owned();
    for word in words {
        let (initial, rest) = word.split_at_checked(1).unwrap_or_default();
        joined += &(initial.to_uppercase() + rest);
    }
    joined
}

fn members(object: &mut Value) -> impl Iterator<Item = &mut Value> {
    object.as_object_mut().into_iter().flat_map(|members| members.values_mut())
}
