"""Processor time of a season on a synthetic year of hourly weather, from the file's bytes to the result.

python benchmarks/weather_speed.py
"""

import math
import random
import time
from datetime import datetime, timedelta

from zetaflow.design import design, read_weather, season
from zetaflow.network import example_text, loads


def weather_files():
    rng = random.Random(1)
    hourly_c = [8 - 11 * math.cos(2 * math.pi * hour / 8760) + rng.gauss(0, 5) for hour in range(8760)]
    epw = "LOCATION,synthetic\n" + "COMMENTS,\n" * 6 + "DATA PERIODS,1,1,Data,Monday,1/1,12/31\n"
    epw += "".join(f"2001,1,1,1,60,,{each_c:.1f}{',0' * 28}\n" for each_c in hourly_c)
    stamps = (datetime(2001, 1, 1) + timedelta(hours=hour) for hour in range(8760))
    rows = (f"{stamp:%Y-%m-%d %H:%M},{each_c:.2f}\n" for stamp, each_c in zip(stamps, hourly_c, strict=True))
    return {"year.epw": epw.encode(), "year.csv": ("Time,Temperature [°C]\n" + "".join(rows)).encode()}


def main():
    for example in ("house", "flats", "gravity"):
        built = design(loads(example_text(example) + "source: {kind: heat-pump}")).installation
        for name, content in weather_files().items():
            start = time.process_time()
            season(built, weather=read_weather(content, name))
            print(f"{example:8}{name:10}{time.process_time() - start:6.2f} s")


if __name__ == "__main__":
    main()
