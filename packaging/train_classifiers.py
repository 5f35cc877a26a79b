"""Train the two positional SVMs on seeded simulations like those of Scherschel (2009), and write their arrays.

python packaging/train_classifiers.py

benchmarks/positional.py measures them on fresh simulations.
"""

from pathlib import Path

import numpy as np
from sklearn.svm import SVC

from motifloom.engine.positions.classifiers import MODELS, Machine, model_features
from motifloom.engine.positions.simulation import simulate_fit, simulate_planted

FOLDER = Path(__file__).resolve().parent.parent / "resources" / "classifiers"
SEED = 2009


def train(name: str, features: np.ndarray, classes: np.ndarray, cost: float, gamma: float) -> None:
    """One machine for each column of `classes`, against the rest."""
    centre, scale = features.mean(axis=0), np.maximum(features.std(axis=0), 0.3) / np.sqrt(gamma)
    points = (features - centre) / scale
    machines = [SVC(C=cost, gamma=1).fit(points, column) for column in classes.T]
    weights = np.zeros(classes.shape)
    for output, machine in enumerate(machines):
        weights[machine.support_, output] = machine.dual_coef_[0]
    used = weights.any(axis=1)
    intercepts = np.array([machine.intercept_[0] for machine in machines])
    shipped = Machine(centre, scale, points[used], weights[used], intercepts)
    expected = np.column_stack([machine.decision_function(points) for machine in machines])
    np.testing.assert_allclose(shipped.decide(features), expected, atol=1e-6)
    np.savez_compressed(FOLDER / f"{name}.npz", **shipped._asdict())
    print(f"{name}: {used.sum()} support vectors from {len(features):,} examples")


def main() -> None:
    random = np.random.default_rng(SEED)
    tallies = [
        simulate_fit(random, int(random.choice([100, 300, 1000, 3300])), index % 4 == 0)
        for index in range(6000)
    ]
    features = np.concatenate(
        [model_features(each.fit[None], np.array([each.site_count]), each.null) for each in tallies]
    )
    train(
        "models",
        features,
        np.array([[each.model == model for model in MODELS] for each in tallies]),
        30,
        0.03,
    )

    parts, labels = [], []
    for _ in range(400):
        length = int(random.choice([300, 800, 2007]))
        table, planted_row = simulate_planted(
            random, length, int(random.integers(1, 35 * 2007 // length + 1))
        )
        # All the words would swamp the planted one. The commonest are the ones that can be mistaken for it.
        rows = np.union1d(np.argsort(-table.counts, kind="stable")[:25], random.choice(len(table), 15))
        rows = rows if planted_row is None else np.union1d(rows, [planted_row])
        parts.append(table.features(rows))
        labels.append(rows == planted_row)
    train("planted", np.concatenate(parts), np.concatenate(labels)[:, None], 10, 0.05)


if __name__ == "__main__":
    main()
