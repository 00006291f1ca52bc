"""Writes rhythms.json: what MNE makes of a generated signal that RhythmTests builds too.

Usage: python3 make_rhythms.py
"""
import json
from pathlib import Path

import mne
import numpy as np
import scipy.signal
import scipy.stats

RATE, TRIALS, LEAD, TRIAL = 160, 24, 5, 4
LABELS = ["Fz", "C3", "Cz", "C4", "P3", "Pz", "P4", "Oz"]

# Noise from the Lehmer generator, 11 Hz that halves at C3 in imagery, and 22 Hz that grows at C4. No pause parts the trials.
time = np.arange((2 * LEAD + TRIALS * TRIAL) * RATE) / RATE
imagery = np.arange(TRIALS) * 7 % 5 < 2
state, noise = 1, np.empty(time.size * len(LABELS))
for i in range(noise.size):
    state = state * 48271 % 2147483647
    noise[i] = 40 * (state / 2147483647 - 0.5)
signal = noise.reshape(-1, len(LABELS)).T.copy()
trial = np.floor((time - LEAD) / TRIAL).astype(int)
active = (trial >= 0) & (trial < TRIALS) & (trial * 7 % 5 < 2)
signal[1] += np.where(active, 3, 6) * np.sin(2 * np.pi * 11 * time)
signal[3] += np.where(active, 4, 3) * np.sin(2 * np.pi * 22 * time)

# The decoder's cleaning, which is causal.
for b, a in [scipy.signal.butter(2, 1, "highpass", fs=RATE), *(scipy.signal.iirnotch(f, f / 4, RATE) for f in (50, 60))]:
    signal = scipy.signal.lfilter(b, a, signal)

raw = mne.io.RawArray(signal, mne.create_info(LABELS, RATE, "eeg")).set_eeg_reference("average")
events = np.c_[(LEAD + TRIAL * np.arange(TRIALS)) * RATE, np.zeros(TRIALS, int), imagery + 1]
epochs = mne.Epochs(raw, events, dict(rest=1, imagery=2), -2, TRIAL + 1, baseline=None, preload=True)
values = {}

freqs = np.arange(4, 41)
power = {
    name: mne.time_frequency.tfr_morlet(
        epochs[name], freqs, 0.75 * freqs, return_itc=False, zero_mean=False, decim=RATE // 10, picks=["C3", "Cz", "C4"]).crop(-1, TRIAL)
    for name in epochs.event_id}
reference = power["rest"].copy().crop(0.5).data.mean(-1, keepdims=True)
for name, tfr in power.items():
    # Every third frequency and fifth time, to keep the file small.
    values[f"erd.{name}"] = (100 * (tfr.data / reference - 1))[:, 1::3, ::5].reshape(3, -1)

spectra = epochs.compute_psd(
    "welch", 2, 40, tmin=0.5, tmax=TRIAL, n_fft=RATE, n_per_seg=RATE, n_overlap=RATE // 2, window="hann")
decibels = 10 * np.log10(spectra.get_data())
r, p = np.apply_along_axis(lambda one: tuple(scipy.stats.pointbiserialr(imagery, one)), 0, decibels)
values["r2"] = r * abs(r)
values["r2.significant"] = (r * r)[mne.stats.fdr_correction(p, 0.05)[0]].min()
values["c3.rest"] = decibels[~imagery, 1].mean(0)
values["c3.imagery"] = decibels[imagery, 1].mean(0)
values["c3.imagery.margin"] = scipy.stats.sem(decibels[imagery, 1]) * scipy.stats.t.ppf(0.975, imagery.sum() - 1)

lines = [f'"{name}":{json.dumps(np.round(np.atleast_2d(value), 4).tolist(), separators=(",", ":"))}' for name, value in values.items()]
Path(__file__).with_name("rhythms.json").write_text("{\n" + ",\n".join(lines) + "\n}\n")
