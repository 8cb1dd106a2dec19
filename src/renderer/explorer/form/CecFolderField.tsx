import type { ReactElement } from 'react'
import { FieldError, TextBox } from '../../controls/fields'
import { setCecFolder, useCecFolder } from './cec-folder'

const FINDINGS = {
  official: 'The official data: all 30 problems are there.',
  unofficial: "All 30 problems are there, but they differ from the organisers' data. Results say so.",
  generated:
    "The folder with the organisers' files, such as M_1_D10.txt. Without it, instances are generated from a seed, and results say so.",
}

export function CecFolderField(): ReactElement {
  const { path, origin, error } = useCecFolder()
  return (
    <div className="explorer-stack">
      <span>CEC2015 data folder</span>
      <TextBox label="CEC2015 data folder" placeholder="none" value={path} error={error} onChange={setCecFolder} />
      <FieldError error={error} />
      {error === undefined && (
        <p className="hint" role="status">
          {path.trim() === '' ? FINDINGS.generated : origin ? FINDINGS[origin] : 'Checking…'}
        </p>
      )}
    </div>
  )
}
