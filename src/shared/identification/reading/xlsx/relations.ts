import { elements } from './xml'

export interface Relation {
  id?: string
  /** The last word of its type, such as `worksheet`. */
  type: string
  path: string
}

/** The parts that the part at `path` refers to; with an empty path, those of the file itself. Paths are in lower case. */
export function relationsOf(parts: Map<string, string>, path: string): Relation[] {
  const folder = path.slice(0, path.lastIndexOf('/') + 1)
  const listed = elements(parts.get(`${folder}_rels/${path.slice(folder.length)}.rels`), 'Relationship')
  return listed.map(({ Id: id, Type = '', Target = '' }) => {
    const target = Target.replaceAll('\\', '/').toLowerCase()
    // Some writers leave out the slash of an absolute path, or escape a space in one place only.
    const readings = [target.startsWith('/') ? target : folder + target, target].map(plainPath)
    const found = readings.flatMap((reading) => [reading, reading.replaceAll('%20', ' ')]).find((reading) => parts.has(reading))
    return { id, type: Type.slice(Type.lastIndexOf('/') + 1), path: found ?? '' }
  })
}

function plainPath(path: string): string {
  const steps: string[] = []
  for (const step of path.split('/')) {
    if (step === '..') steps.pop()
    else if (step !== '' && step !== '.') steps.push(step)
  }
  return steps.join('/')
}
