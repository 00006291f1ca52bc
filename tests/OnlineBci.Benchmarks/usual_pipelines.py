"""Times one online window of MNE's and pyRiemann's usual pipelines, and prints each one's name and median in microseconds.

Usage: usual_pipelines.py CHANNELS RATE

A window is the last second of signal, and a hop half a second. Each hop's samples go through a causal 8-30 Hz Butterworth filter of
order 4, and the window then through predict_proba of
  mne:        CSP with 6 components and log power, then LDA
  pyriemann:  the OAS covariance, the tangent space at the Riemannian mean, then logistic regression
Each is one band and one classifier, with no resampling, check of the channels, artifact limit or accumulation of evidence.
"""
import sys
import time

import mne
import numpy as np
from mne.decoding import CSP
from pyriemann.estimation import Covariances
from pyriemann.tangentspace import TangentSpace
from scipy.signal import butter, sosfilt
from sklearn.discriminant_analysis import LinearDiscriminantAnalysis
from sklearn.linear_model import LogisticRegression
from sklearn.pipeline import make_pipeline

TRAINING_WINDOWS = 20
TIMED_HOPS = 100


def median_microseconds(pipeline, channels, rate):
    random = np.random.default_rng(1)
    band = butter(4, [8, 30], "bandpass", fs=rate, output="sos")
    labels = np.arange(TRAINING_WINDOWS) % 2
    training = random.standard_normal((TRAINING_WINDOWS, channels, rate))
    training[labels == 1, 0] *= 0.5
    pipeline.fit(sosfilt(band, training), labels)

    hop = rate // 2
    state = np.zeros((len(band), channels, 2))
    window = sosfilt(band, training[0])
    seconds = []
    for _ in range(TIMED_HOPS):
        samples = random.standard_normal((channels, hop))
        start = time.perf_counter()
        filtered, state = sosfilt(band, samples, zi=state)
        window = np.concatenate([window[:, hop:], filtered], axis=1)
        probability = pipeline.predict_proba(window[np.newaxis])
        seconds.append(time.perf_counter() - start)
        if not np.isfinite(probability).all():
            sys.exit("A pipeline gave no probability.")

    return 1e6 * np.median(seconds)


if __name__ == "__main__":
    mne.set_log_level("ERROR")
    pipelines = {
        "mne": make_pipeline(CSP(n_components=6, log=True), LinearDiscriminantAnalysis()),
        "pyriemann": make_pipeline(Covariances("oas"), TangentSpace(metric="riemann"), LogisticRegression()),
    }
    for name, pipeline in pipelines.items():
        print(name, f"{median_microseconds(pipeline, int(sys.argv[1]), int(sys.argv[2])):.1f}")
