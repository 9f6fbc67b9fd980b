# Each description completes the sentence "... must be".
$schema: https://json-schema.org/draft/2020-12/schema
type: object
additionalProperties: false
properties:
  name:
    type: [string, "null"]
    pattern: '^[^\W_][\w.+-]{0,79}\Z'
    description: a folder name inside results/, of letters, digits and . _ + - and starting with a letter or digit
  seed: {type: integer, minimum: 0, description: a whole number from 0 up}
  alpha: &share
    {type: number, exclusiveMinimum: 0, exclusiveMaximum: 1, description: a number strictly between 0 and 1}
  recipe: {type: string, enum: [as_run, printed], description: as_run or printed}
  replications: {type: integer, minimum: 1, maximum: 10000000, description: "a whole number from 1 to 10,000,000"}
  resamples: &resamples
    {type: integer, minimum: 1, maximum: 1000000, description: "a whole number from 1 to 1,000,000"}
  q: {type: integer, minimum: 3, maximum: 201, not: {multipleOf: 2}, description: an odd number from 3 to 201}
  points: {type: integer, minimum: 2, maximum: 10000, description: "a whole number from 2 to 10,000"}
  fitted_sizes:
    type: array
    minItems: 3
    maxItems: 3
    items: &size {type: integer, minimum: 2, description: "a whole number of at least 2, since a group of one curve has no covariance"}
    description: a list of three sizes
  tables:
    type: [object, "null"]
    description: a mapping from names to tables
    propertyNames:
      pattern: '^[A-Za-z][A-Za-z0-9_-]{0,39}\Z'
      description: a name of ASCII letters, digits, _ and - that starts with a letter
    additionalProperties:
      type: [object, "null"]
      description: a table with cells, or null
      additionalProperties: false
      required: [cells]
      properties:
        scheme: {type: string, enum: [shift, bump], description: shift or bump}
        scores: {type: string, enum: [gaussian, t4], description: gaussian or t4}
        cells:
          type: array
          minItems: 1
          description: "a list of entries such as {rho: 0.3, sizes: [20, 30], omega: [0, 1]}"
          items:
            type: object
            description: "an entry such as {rho: 0.3, sizes: [20, 30], omega: [0, 1]}"
            additionalProperties: false
            required: [rho, sizes, omega]
            properties:
              rho: *share
              sizes: {type: array, minItems: 2, items: *size, description: a list of two or more group sizes}
              omega:
                type: array
                minItems: 1
                uniqueItems: true
                items: {type: number, description: a number}
                description: a list of different numbers
  real_resamples: *resamples
  study_replications: {type: integer, minimum: 1, maximum: 20000, description: "a whole number from 1 to 20,000"}
  study_points: {type: integer, minimum: 2, maximum: 500, description: a whole number from 2 to 500}
  theorem_sizes:
    type: array
    minItems: 2
    uniqueItems: true
    items: {type: integer, minimum: 20, maximum: 10000, description: "a whole number from 20 to 10,000"}
    description: a list of two or more different sizes
  job_size: {type: integer, minimum: 1, description: a whole number from 1 up}
  download: &switch {type: boolean, description: true or false}
  data:
    type: [string, array, "null"]
    minLength: 1
    minItems: 2
    items: {type: string, minLength: 1, description: the name of a file}
    description: the name of a file, or a list of two or more
  method:
    type: [string, "null"]
    enum: [robust, permutation, bootstrap, parametric, rotation, null]
    description: robust, permutation, bootstrap, parametric or rotation
  standardize: *switch
  weights: {type: [string, "null"], enum: [trapezoid, null], description: trapezoid or null}
  between:
    type: [array, "null"]
    minItems: 2
    maxItems: 2
    items: {type: [number, string], description: a grid point}
    description: the two ends of a stretch of the grid, such as [10, 90]
  axis_names:
    type: array
    maxItems: 2
    items: {type: string, description: a name}
    description: the names of the grid and of the values, such as [hour, angle]
  group: &optional
    {type: [string, boolean, "null"], not: {const: true}, description: "the name of a column, or false"}
  subject: *optional
  layout: {type: [string, "null"], enum: [rows, columns, long, null], description: "rows, columns or long"}
  header: *switch
  skip:
    type: array
    items:
      {type: [integer, string], minimum: 1, pattern: '^\d+-\d+$', description: "the number of a line from 1 up, or a range such as 6-300"}
    description: a list of lines
  columns: &columns
    type: [string, array, "null"]
    items: &name {type: string, description: a name}
    description: the name of a column, or a list of them
  curve: *columns
  time: &column {type: [string, "null"], description: the name of a column}
  value: *column
  ignore: {type: array, items: *name, description: a list of columns}
  exclude: {type: array, items: *name, description: a list of curves}
  sheet:
    type: [string, integer, array, "null"]
    items: {type: [string, integer], description: the name or number of a sheet}
    description: the name or number of a sheet, or a list of them
  encoding: {type: [string, "null"], description: the name of an encoding}
  decimal: {type: [string, "null"], enum: [".", ",", null], description: "'.' or ','"}
  dayfirst: {type: [boolean, "null"], description: true or false}
  missing:
    type: [array, "null"]
    items: {type: number, description: a number}
    description: a list of numbers, such as [-999]
  reconstruct: *switch
  bandwidth: {type: [number, "null"], exclusiveMinimum: 0, description: a positive number}
