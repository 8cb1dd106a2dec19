/** What does the arithmetic. Two engines may round `exp`, `log` and `sin` differently, and so end a seeded search differently. */
export const ENGINE = `V8 ${process.versions.v8.replace(/-.*/, '')} on ${process.arch}`
