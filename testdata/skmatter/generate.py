"""Write reference.json: small inputs, and what scikit-matter gives for them.

The file holds raw `x` and `y` (a row per sample), `train` (true for training samples) and `cases`.
A case has its settings and these results, for all samples in input order:

    map        the latent coordinates, each axis turned so that its largest training value is > 0
    predicted  the prediction from the map, in the units of y
    loss_regr  the test loss, in scaled units
    loss_proj  the same, for PCovR only: scikit-matter defines the kernel form differently
"""

import json
from importlib.metadata import version
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray
from sklearn.kernel_ridge import KernelRidge
from sklearn.linear_model import Ridge
from skmatter.decomposition import KernelPCovR, PCovR
from skmatter.preprocessing import StandardFlexibleScaler

Matrix = NDArray[np.float64]

SAMPLES, FEATURES = 36, 6
COMPONENTS = 2
REGULARIZATION = 1e-2
ALPHAS = (0.0, 0.1, 0.5, 0.9, 1.0)
KERNELS: tuple[dict[str, Any], ...] = (
    {"kernel": "rbf", "gamma": 0.4},
    {"kernel": "polynomial", "gamma": 0.7, "degree": 3, "coef0": 1.5},
    {"kernel": "linear"},
)


class Problem:
    """Correlated features and two nonlinear targets, scaled as in docs/method.md."""

    def __init__(self) -> None:
        rng = np.random.default_rng(0)
        hidden = rng.normal(size=(SAMPLES, FEATURES))
        a, b, c = hidden.T[:3]
        self.x = (hidden @ rng.normal(size=(FEATURES, FEATURES)) + 2).round(3)
        self.y = np.column_stack([40 * np.sin(a) + 9 * b - 150, c + 0.3 * a * b]).round(3)
        self.train = np.arange(SAMPLES) % 3 != 2

        x_scaler = StandardFlexibleScaler(column_wise=False).fit(self.x[self.train])
        self.y_scaler = StandardFlexibleScaler(column_wise=True).fit(self.y[self.train])
        self.root_p = np.sqrt(self.y.shape[1])
        self.scaled_x = x_scaler.transform(self.x)
        self.scaled_y = self.y_scaler.transform(self.y) / self.root_p

    def test_loss(self, residuals: Matrix) -> float:
        return float((residuals[~self.train] ** 2).sum(axis=1).mean())

    def results(self, model: Any) -> dict[str, Any]:
        model.fit(self.scaled_x[self.train], self.scaled_y[self.train])
        latent, predicted = model.transform(self.scaled_x), model.predict(self.scaled_x)
        signs = [np.sign(max(axis, key=abs)) for axis in latent[self.train].T]
        results = {
            "map": (latent * signs).round(12).tolist(),
            "predicted": self.y_scaler.inverse_transform(predicted * self.root_p).tolist(),
            "loss_regr": self.test_loss(self.scaled_y - predicted),
        }
        if isinstance(model, PCovR):
            results["loss_proj"] = self.test_loss(self.scaled_x - model.inverse_transform(latent))
        return results


def cases(problem: Problem, alpha: float) -> list[dict[str, Any]]:
    common = {"alpha": alpha, "components": COMPONENTS, "regularization": REGULARIZATION}
    found = []
    for kernel in KERNELS:
        regressor = KernelRidge(alpha=REGULARIZATION, **kernel)
        model = KernelPCovR(alpha, COMPONENTS, regressor=regressor, center=True, **kernel)
        settings = {"offset" if key == "coef0" else key: value for key, value in kernel.items()}
        found.append({"method": "kpcovr", **common, **settings, **problem.results(model)})
    for space in ("sample", "feature"):
        regressor = Ridge(alpha=REGULARIZATION, fit_intercept=False)
        model = PCovR(alpha, COMPONENTS, regressor=regressor, space=space)
        found.append({"method": "pcovr", **common, "space": space, **problem.results(model)})
    return found


def main() -> None:
    problem = Problem()
    reference = {
        "skmatter": version("skmatter"),
        "x": problem.x.tolist(),
        "y": problem.y.tolist(),
        "train": problem.train.tolist(),
        "cases": [case for alpha in ALPHAS for case in cases(problem, alpha)],
    }
    text = json.dumps(reference, separators=(",", ":")).replace('{"method"', '\n{"method"')
    Path(__file__).with_name("reference.json").write_text(text + "\n")


if __name__ == "__main__":
    main()
