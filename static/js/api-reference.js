const domNode = document.getElementById("api-reference");

// With a validator set, Swagger UI would send the schema's address to an outside host.
SwaggerUIBundle({ domNode, url: domNode.dataset.schema, validatorUrl: null, defaultModelsExpandDepth: 0 });
