jsonmodel: 1
models:
  Objects:
    fields:
      open: Open
      typed: Typed
      dependent: Dependent
      copied: Copied
      all: All
      any: Any
      one: One
      listed: Listed
      period: Period
  Open:
    additionalProperties: true
    minProperties: 1
    maxProperties: 2
    propertyNames: { type: string, maxLength: 3 }
  Typed:
    additionalProperties: integer
    patternProperties: { "^x-": boolean }
  Dependent:
    fields: { a: integer, b: integer, c: integer }
    dependencies:
      a: [b]
      c: { fields: { b: { type: integer!, minimum: 5 } } }
  Left:
    fields: { a: integer! }
  Right:
    fields: { a: boolean, b: integer }
  Copied:
    extends: [Left, Right]
    inheritance: inline
    fields: { c: integer }
  All:
    extends: Left
    inheritance: allOf
    fields: { c: integer! }
  Any:
    extends: Right
    inheritance: anyOf
    fields: { b: integer, c: integer }
  One:
    extends: Right
    inheritance: oneOf
    fields: { b: integer, c: integer }
  Listed:
    id: https://example.com/listed
    definitionId: listed-key
    title: Model title
    description: Model text
    default: { a: 1 }
    examples: [{ a: 2 }]
    deprecated: true
    enum: [{ a: 1 }, { a: 2 }]
    fields: { a: integer }
  Period:
    fields:
      start: { type: date!, name: from }
      end: date
      opens: time
      code: { type: string, id: "https://example.com/code" }
      step: integer
    rules:
      - { rule: "!has(self.end) || self.end >= self.start", message: it ends before it starts }
      - rule: "!has(self.opens) || self.opens >= duration('6h')"
      - rule: "!has(self.code) || self.code.upperAscii() == self.code"
      - rule: "!has(self.step) || math.abs(self.step) < 3"
