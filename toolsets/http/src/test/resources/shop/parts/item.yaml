Item:
  type: object
  required: [id, name]
  properties:
    id: {type: string, readOnly: true}
    name: {type: string}
    stock: {type: integer, default: 0, minimum: 0, exclusiveMinimum: true}
    colour: {type: string, enum: [red, no], nullable: true}
    parent: {nullable: true, allOf: [{$ref: "#/Item"}]}
    extra: {}
    parts: {type: array, items: {$ref: "#/Item"}}
