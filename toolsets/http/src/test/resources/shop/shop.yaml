openapi: 3.0.3
info: {title: Café, version: "1"}
paths:
  /items/{id}:
    parameters:
      - {name: id, in: path, required: true, schema: {type: string}}
    get:
      operationId: items/get
      summary: Gets an item of the café.
      parameters:
        - {name: id, in: query, schema: {type: integer, default: 7}}
        - {name: tag, in: query, schema: {type: array, items: {type: string}}}
        - {name: csv, in: query, explode: false, schema: {type: array, items: {type: string}}}
        - {name: pipe, in: query, style: pipeDelimited, schema: {type: array, items: {type: string}}}
        - {name: space, in: query, style: spaceDelimited, schema: {type: array, items: {type: string}}}
        - {name: filter, in: query, style: deepObject, explode: true, schema: {type: object}}
        - {name: more, in: query, schema: {type: object}}
        - {name: $where, in: query, content: {application/json: {schema: {type: object}}}}
        - {name: api_key, in: query, schema: {type: string}}
        - {name: X-Trace, in: header, schema: {type: array, items: {type: string}}}
        - {name: Host, in: header, schema: {type: string}}
        - {name: theme, in: cookie, schema: {type: string}}
      responses: {200: {description: The item.}}
    patch:
      operationId: patchItem
      parameters:
        - {name: body, in: query, schema: {type: string}}
      requestBody:
        content:
          application/json: {schema: {$ref: "parts/item.yaml#/Item"}}
      responses: {200: {description: The item.}}
  /items/export:
    get: {operationId: exportAll, responses: {200: {description: All.}}}
  /styles/{label}/{matrix}/{plain}:
    get:
      parameters:
        - {name: label, in: path, required: true, style: label, explode: true, schema: {type: array, items: {}}}
        - {name: matrix, in: path, required: true, style: matrix, explode: true, schema: {type: array, items: {}}}
        - {name: plain, in: path, required: true, schema: {type: object}}
      responses: {200: {description: Nothing.}}
  /orders:
    post:
      operationId: order
      requestBody:
        content:
          application/x-www-form-urlencoded:
            schema: {type: object}
            encoding: {meta: {style: deepObject, explode: true}}
      responses: {200: {description: The order.}}
  /photos:
    post:
      operationId: upload
      requestBody:
        content:
          multipart/form-data:
            schema:
              type: object
              properties:
                title: {type: string}
                photo: {type: string, format: binary}
      responses: {200: {description: The photo.}}
  /remote:
    post:
      operationId: remote
      requestBody: {$ref: "http://127.0.0.1:1/body.yaml"}
      responses: {200: {description: Nothing.}}
