import numpy as np
int(np.arange(5) @ np.arange(5))
