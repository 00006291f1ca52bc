import { startAccuracy } from "./accuracy.js";
import { startCalibration } from "./calibration.js";
import { startCues } from "./cues.js";
import { followDecisions } from "./decisions.js";
import { isShown } from "./dom.js";
import { startFeedback } from "./feedback.js";
import { startFiles } from "./files.js";
import { startFit } from "./fit.js";
import { startFrame } from "./frame.js";
import { startParticipants } from "./participants.js";
import { showFigures, showReadout } from "./readout.js";
import { startScalp } from "./scalp.js";
import { startSignals } from "./signals.js";
import { followStatus, onStatus } from "./status.js";
import { startStreams } from "./streams.js";
import { drawTrace } from "./trace.js";
import { startWarmup } from "./warmup.js";

startFrame();
startStreams();
startScalp();
startSignals();
startCues();
startParticipants();
startFiles();
startFit();
startAccuracy();
startCalibration();
startWarmup();
startFeedback();
onStatus(showFigures);
followStatus();
followDecisions();

// A timer draws the monitor, so that the state goes blank when decisions stop coming.
setInterval(() => {
  if (isShown("monitor-view")) {
    showReadout();
    drawTrace();
  }
}, 100);
