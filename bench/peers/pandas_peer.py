"""What an analyst would write instead of coplex. Usage: pandas_peer.py JOB ARGUMENTS..."""

import pathlib
import sys
import time

import numpy as np
import pandas as pd


def correlate_file(path: str, start: str) -> None:
    prices = pd.read_csv(path, index_col=0).loc[start:]
    prices = prices.loc[:, (prices > 0).all()]
    np.corrcoef(np.diff(np.log(prices.to_numpy()), axis=0), rowvar=False)


def join_folder(path: str) -> None:
    files = sorted(pathlib.Path(path).iterdir())
    pd.concat({file.stem: pd.read_csv(file, index_col="Date")["Adj Close"] for file in files}, axis=1).sort_index()


def time_matrix(path: str, stocks: str, method: str, repeats: str) -> None:
    """Prints the best time and one entry of the matrix, for returns saved as raw doubles."""
    returns = np.fromfile(path).reshape(int(stocks), -1)
    frame = pd.DataFrame(returns.T)
    times = []
    for _ in range(int(repeats)):
        began = time.perf_counter()
        matrix = np.corrcoef(returns) if method == "corrcoef" else frame.corr().to_numpy()
        times.append(time.perf_counter() - began)
    print(min(times), matrix[1, -1])


def versions() -> None:
    libraries = {line.split("/")[-1].strip() for line in open("/proc/self/maps") if "blas" in line}
    print(f"pandas {pd.__version__}, numpy {np.__version__} on {', '.join(sorted(libraries))}")


{job.__name__: job for job in (correlate_file, join_folder, time_matrix, versions)}[sys.argv[1]](*sys.argv[2:])
