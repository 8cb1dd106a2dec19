import './identify.css'
import { Button, Loader, Modal } from '@mantine/core'
import { FolderOpen } from 'lucide-react'
import type { ClipboardEvent, DragEvent, ReactElement } from 'react'
import example from '../../../resources/examples/heater-step-test.csv?raw'
import type { Design } from '../../shared/design/design'
import { MAX_LOG_BYTES } from '../../shared/identification/options'
import { Callout } from '../controls/Callout'
import { TextBox } from '../controls/fields'
import { closerOnEscape } from './escape'
import { chooseLogFile, loadDroppedFile, loadLog, useImport } from './import-store'
import { LogView } from './log/LogView'
import { ResponseView } from './response/ResponseView'

interface ImportDialogProps {
  onUse: (design: Design) => void
  onClose: () => void
}

/** Cells pasted anywhere in the dialog are a log; a single line is left to the field that has the focus. */
function takePaste(event: ClipboardEvent): void {
  const text = event.clipboardData.getData('text/plain')
  const inSetting = event.target instanceof Element && event.target.closest('.field') !== null
  if (inSetting && !/[\r\n]/.test(text.trim())) return
  event.preventDefault()
  void loadLog('The pasted text', text)
}

function takeDrop(event: DragEvent): void {
  event.preventDefault()
  const file = event.dataTransfer.files.item(0)
  if (file) void loadDroppedFile(file)
}

export function ImportDialog({ onUse, onClose }: ImportDialogProps): ReactElement {
  const { name, examined, activity, failure } = useImport()
  return (
    <Modal
      opened
      onClose={onClose}
      title="Fit a plant to measured data"
      size={examined ? 'min(1500px, 95vw)' : 620}
      xOffset={0}
      yOffset="3vh"
      closeOnClickOutside={false}
      closeOnEscape={false}
      classNames={{ header: 'import-header', body: examined ? 'import-body loaded' : 'import-body' }}
      onKeyDown={closerOnEscape(onClose)}
      onPaste={takePaste}
      onDragOver={(event) => event.preventDefault()}
      onDrop={takeDrop}
    >
      {!examined && (
        <ul className="import-intro">
          <li>
            <b>A step test:</b> with the loop in manual and the plant at rest, step the input and log the output until it settles.
          </li>
          <li>
            <b>A loop in automatic:</b> step the setpoint, and log it with the controller’s output and the measurement.
          </li>
          <li>
            <b>A frequency response:</b> gain and phase, or real and imaginary parts, against the frequency.
          </li>
        </ul>
      )}
      <div className="import-source">
        <Button
          data-autofocus
          variant={examined ? 'default' : 'filled'}
          leftSection={<FolderOpen size={14} aria-hidden />}
          onClick={() => void chooseLogFile()}
        >
          Open a file…
        </Button>
        <TextBox label="Paste cells" placeholder="or paste cells here" value="" onChange={() => undefined} />
        <Button variant="default" onClick={() => void loadLog('The example', example)}>
          Try an example
        </Button>
        {examined && <h2 className="heading">{name}</h2>}
        <output className="hint">
          {activity && <Loader size={12} aria-hidden />}
          {activity && (activity === 'reading' ? 'Reading and fitting…' : 'Fitting…')}
        </output>
      </div>
      {!examined && (
        <p className="hint">CSV, TSV, text or xlsx, up to {MAX_LOG_BYTES / 1e6} MB. A file can also be dropped here.</p>
      )}
      {failure && (
        <div role="alert">
          <Callout tone="fail">{failure}</Callout>
        </div>
      )}
      {examined?.kind === 'log' && <LogView key={name} inspection={examined.inspection} onUse={onUse} />}
      {examined?.kind === 'response' && <ResponseView inspection={examined.inspection} onUse={onUse} />}
    </Modal>
  )
}
