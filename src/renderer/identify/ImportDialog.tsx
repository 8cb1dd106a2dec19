import './identify.css'
import { Button, Loader, Modal } from '@mantine/core'
import { FolderOpen } from 'lucide-react'
import type { ClipboardEvent, DragEvent, KeyboardEvent, ReactElement } from 'react'
import example from '../../../resources/examples/heater-step-test.csv?raw'
import type { Plant } from '../../shared/control/plant'
import { MAX_LOG_BYTES } from '../../shared/identification/options'
import { Callout } from '../controls/Callout'
import { TextBox } from '../controls/fields'
import { FitResults } from './FitResults'
import { chooseLogFile, loadDroppedFile, loadLog, useImport } from './import-store'
import { ImportSettings } from './ImportSettings'

interface ImportDialogProps {
  onUse: (plant: Plant) => void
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
  const { name, inspection, activity, failure } = useImport()
  // Escape in an enlarged chart closes that alone.
  const closeOnEscape = ({ key, target, currentTarget }: KeyboardEvent): void => {
    if (key === 'Escape' && target instanceof Node && currentTarget.contains(target)) onClose()
  }
  return (
    <Modal
      opened
      onClose={onClose}
      title="Fit a plant to a step test"
      size={inspection ? 'min(1500px, 95vw)' : 620}
      xOffset={0}
      yOffset="3vh"
      closeOnClickOutside={false}
      closeOnEscape={false}
      classNames={{ header: 'import-header', body: inspection ? 'import-body loaded' : 'import-body' }}
      onKeyDown={closeOnEscape}
      onPaste={takePaste}
      onDragOver={(event) => event.preventDefault()}
      onDrop={takeDrop}
    >
      {!inspection && (
        <p className="import-intro">
          With the loop in manual and the plant at rest, step the input and log the output until it settles. The log needs a
          column for each, and one for the time unless its rows are evenly spaced.
        </p>
      )}
      <div className="import-source">
        <Button
          data-autofocus
          variant={inspection ? 'default' : 'filled'}
          leftSection={<FolderOpen size={14} aria-hidden />}
          onClick={() => void chooseLogFile()}
        >
          Open a log…
        </Button>
        <TextBox label="Paste cells" placeholder="or paste cells here" value="" onChange={() => undefined} />
        <Button variant="default" onClick={() => void loadLog('The example', example)}>
          Try an example
        </Button>
        <output className="hint">
          {activity && <Loader size={12} aria-hidden />}
          {activity && (activity === 'reading' ? 'Reading and fitting…' : 'Fitting…')}
        </output>
      </div>
      {!inspection && (
        <p className="hint">CSV, TSV, text or xlsx, up to {MAX_LOG_BYTES / 1e6} MB. A file can also be dropped here.</p>
      )}
      {failure && (
        <div role="alert">
          <Callout tone="fail">{failure}</Callout>
        </div>
      )}
      {inspection && (
        <div className="import-columns">
          <ImportSettings inspection={inspection} />
          <FitResults name={name ?? ''} inspection={inspection} onUse={onUse} />
        </div>
      )}
    </Modal>
  )
}
