"""The models of G folds at once, none of them refitted: a component costs one or two matrix products.

Each route also says which folds it cannot vouch for, having lost too many digits; the next route gets those.
"""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from chemometrics.core.arrays import EPS, Floats, column_squares
from chemometrics.projection.pca import GRAM_RANGE
from chemometrics.projection.scaling import CentWeight, Scaling, preprocess
from chemometrics.projection.validation.secular import downdated

_KEPT_VARIANCE = 1e-4  # downdating a column's variance below this share costs too many digits
_SMALLEST_SCORE = 1e-6  # relative to the size of X
_SMALLEST_GRAM_SCORE = 1e-3  # X'X has half the digits
_REFRESH = 1e-6


@dataclass(frozen=True)
class FoldModels:
    """G folds of at most H rows each, with A components; those that a fold lacks are zero.

    E, P and R are there only when asked for. They have r columns, which `Columns.unrotated` makes J.
    """

    rows: np.ndarray  # G x H
    real: np.ndarray  # G x H, False where a fold has fewer rows
    count: Floats  # G, the rows that each was fitted to
    T: Floats  # G x H x A scores of the rows left out
    inverses: Floats  # G x A, 1 / t't of the calibration's scores
    Q: Floats  # G x A x K in the units of Y
    y_center: Floats  # G x K
    E: Floats  # G x H x r, the rows left out as the fold preprocesses them
    P: Floats  # G x A x r
    R: Floats  # G x A x r, for centred X in its own units
    columns: "Columns | None" = None

    def unrotated(self, rows: Floats) -> Floats:
        return rows if self.columns is None else self.columns.unrotated(rows)


@dataclass(frozen=True)
class Columns:
    """X or Y, centred once on all rows if the mode centres."""

    mode: CentWeight
    values: Floats
    scaling: Scaling
    centred: Floats  # for the weights
    original: Floats | None = None  # if `values` are its principal scores
    smallest: float = _SMALLEST_GRAM_SCORE  # score that their cross-product gives well

    @staticmethod
    def of(matrix: Floats, cent_weight: int) -> "Columns":
        mode = CentWeight(cent_weight)
        values, scaling = preprocess(matrix, int(mode.centres))
        centred = preprocess(matrix, CentWeight.CENTRE)[0] if mode is CentWeight.WEIGHT else values
        return Columns(mode, values, scaling, centred)

    @cached_property
    def sums(self) -> Floats:
        return np.ones(len(self.values)) @ self.values

    def rotated(self, components: int) -> "Columns":
        """On its principal axes, where X'X is diagonal. No unweighted model notices."""
        E, wide = self.values, len(self.values) < self.values.shape[1]
        squares, vectors = np.linalg.eigh(E @ E.T if wide else E.T @ E)
        squares, vectors = np.maximum(squares[::-1], 0.0), vectors[:, ::-1]
        most = min(len(E) - self.mode.centres, E.shape[1])
        if squares[min(components, most - 1)] > GRAM_RANGE * squares[0]:
            smallest, rank = _SMALLEST_GRAM_SCORE, max(np.count_nonzero(squares[:most] > EPS * squares[0]), 1)
            Z = np.ascontiguousarray(vectors[:, :rank])
            Z = np.multiply(Z, np.sqrt(squares[:rank]), out=Z) if wide else E @ Z
        else:
            U, singular, _ = np.linalg.svd(E, full_matrices=False)
            smallest, rank = _SMALLEST_SCORE, max(np.count_nonzero(singular[:most] > EPS * singular[0]), 1)
            Z = U[:, :rank] * singular[:rank]
        noise = np.full(Z.shape[1], np.linalg.norm(self.scaling.noise) / np.sqrt(Z.shape[1]))
        scaling = replace(self.scaling, norms=np.sqrt(column_squares(Z)), noise=noise)
        return Columns(self.mode, Z, scaling, Z, E, smallest)

    def unrotated(self, rows: Floats) -> Floats:
        if self.original is None:
            return rows
        flat, norms = rows.reshape(-1, rows.shape[-1]), self.scaling.norms
        inverse = np.divide(1, norms**2, out=np.zeros_like(norms), where=norms > 0)
        return np.linalg.multi_dot([flat * inverse, self.values.T, self.original]).reshape(
            *rows.shape[:-1], -1
        )


@dataclass(frozen=True)
class _Folded:
    """One of X and Y in each of G folds."""

    held: Floats  # G x H x J, zero where a fold has fewer rows
    sums: Floats  # G x J, over the calibration rows
    center: Floats  # G x J
    weight: Floats  # G x J, or 1 x J if all are 1
    unsure: np.ndarray  # G


def _fold(columns: Columns, rows: np.ndarray, real: np.ndarray, count: Floats) -> _Folded:
    held = columns.values[rows]
    held[~real] = 0.0
    sums = columns.sums - (held[:, 0] if real.shape[1] == 1 else np.ones(real.shape[1]) @ held)
    center = sums / count if columns.mode.centres else np.zeros_like(sums)
    if not columns.mode.weights:
        return _Folded(held, sums, center, np.ones((1, sums.shape[1])), np.zeros(len(rows), bool))
    centred = held if columns.mode.centres else columns.centred[rows] * real[:, :, None]
    total = column_squares(columns.centred)
    squares = total - np.einsum("ghj,ghj->gj", centred, centred) - centred.sum(axis=1) ** 2 / count
    varies = squares > _KEPT_VARIANCE * total
    deviation = np.sqrt(np.where(varies, squares / (count - 1), 1.0))
    weight = 1 / (np.sqrt(deviation) if columns.mode is CentWeight.PARETO else deviation)
    return _Folded(held, sums, center, weight, (~varies & (total > 0)).any(axis=1))


def _dot(left: Floats, right: Floats) -> Floats:
    return (left[:, None] @ right[:, :, None])[:, 0, 0]


def _direction(S: Floats) -> Floats:
    """Each fold's direction of most covariance, from its K x J matrix F'X."""
    if S.shape[1] == 1:
        return S[:, 0]
    return (np.linalg.eigh(S @ S.transpose(0, 2, 1))[1][:, None, :, -1] @ S)[:, 0]


class FoldBlock:
    def __init__(
        self, x: Columns, y: Columns, YX: Floats, held: list[np.ndarray], components: int, full: bool
    ) -> None:
        """Y has no columns for PCA, and YX is Y'X. `full` asks for the loadings and weights."""
        self.columns, self.Y, self.A, self.full = x, y.values, components, full
        sizes = np.fromiter(map(len, held), int, len(held))
        self.real = np.arange(sizes.max()) < sizes[:, None]
        self.rows = np.zeros(self.real.shape, int)
        self.rows[self.real] = np.concatenate(held)
        self.count = count = (len(self.Y) - sizes)[:, None].astype(float)
        self.x, self.y = fx, fy = _fold(x, self.rows, self.real, count), _fold(y, self.rows, self.real, count)
        self.y_center, self.y_centres = y.scaling.center + fy.center, y.mode.centres
        self.most = count[:, 0] - x.mode.centres
        self.size = np.sqrt(fx.weight**2 @ x.scaling.norms**2)
        self.noise = 100 * np.sqrt(fx.weight**2 @ x.scaling.noise**2)
        y_squares = y.scaling.norms**2
        y_left = y_squares - (fy.held**2).sum(axis=1) - count * fy.center**2
        self.unsure = fx.unsure | fy.unsure | (y_left < _KEPT_VARIANCE * y_squares).any(axis=1)
        own = fy.held.transpose(0, 2, 1)
        S = YX - (own * fx.held if sizes.max() == 1 else own @ fx.held)
        # Centring one side is enough, since its calibration rows then sum to zero.
        if x.mode.centres or y.mode.centres:
            S -= (fy.sums / count)[:, :, None] * fx.sums[:, None, :]
        self.S = S * fy.weight[:, :, None] if y.mode.weights else S
        if x.mode.weights:
            self.S *= fx.weight[:, None, :]
        self.inverses, self.Q = (
            np.zeros((len(held), components)),
            np.zeros((len(held), components, S.shape[1])),
        )

    def _found(self, T: Floats | None, P: Floats, R: Floats) -> FoldModels:
        """R applies to the centred rows, with the weights in it."""
        x, live = self.x, self.inverses > 0
        if T is None:
            T = x.held @ R.transpose(0, 2, 1) - (R @ x.center[:, :, None]).transpose(0, 2, 1)
        E = (x.held - x.center[:, None]) * x.weight[:, None] if self.full else np.empty(0)
        real, Q = self.real & ~self.unsure[:, None], self.Q / self.y.weight[:, None]
        T = np.where(live[:, None], T, 0.0)
        return FoldModels(
            self.rows, real, self.count[:, 0], T, self.inverses, Q, self.y_center, E, P, R, self.columns
        )

    def _inverse(self, a: int, tt: Floats, length: Floats | float, smallest: float) -> Floats:
        """1 / t't, or zero for a fold that has no such component or is left to the next route."""
        exists = a < self.most
        self.unsure |= exists & ~(tt > (np.maximum(smallest * self.size, self.noise) * length) ** 2)
        return np.divide(1.0, tt, out=self.inverses[:, a], where=exists & ~self.unsure)

    @cached_property
    def mask(self) -> Floats:
        """G x I: 0 for a fold's own rows, and else 1."""
        mask = np.ones((len(self.rows), len(self.Y)))
        mask[np.nonzero(self.real)[0], self.rows[self.real]] = 0.0
        return mask

    def masked_y(self) -> Floats:
        """G x K x I, as each fold preprocesses it."""
        return (self.Y.T - self.y.center[:, :, None]) * self.y.weight[:, :, None] * self.mask[:, None]

    def _scores(self, weights: Floats) -> Floats:
        """G x I, before centring."""
        return weights @ self.columns.values.T

    def _times_x(self, rows: Floats) -> Floats:
        """G x any x I masked rows, times each fold's preprocessed X."""
        mode = self.columns.mode
        product = (rows.reshape(-1, rows.shape[2]) @ self.columns.values).reshape(*rows.shape[:2], -1)
        if mode.centres and not self.y_centres:  # else the rows sum to zero, and the centre drops out
            product -= rows.sum(axis=2, keepdims=True) * self.x.center[:, None]
        if mode.weights:
            product *= self.x.weight[:, None]
        return product

    def by_masks(self) -> FoldModels:
        """PLS on X itself. A fold is a row of a matrix over all samples, masked where they are held out."""
        x, S, mode, inverses, mask = self.x, self.S, self.columns.mode, self.inverses, self.mask
        (G, I), F = mask.shape, self.masked_y()
        T, (P, R) = np.empty((G, self.A, I)), np.empty((2, G, self.A * self.full, S.shape[2]))
        fresh = np.einsum("gkj,gkj->g", S, S)
        for a in range(self.A):
            w = _direction(S)
            length, u = np.sqrt(_dot(w, w)), w * x.weight if mode.weights else w
            length[length == 0] = 1.0
            t = self._scores(u)
            t -= _dot(u, x.center)[:, None]
            t /= length[:, None]
            own, drifts = t * mask, np.zeros((G, a))
            tt = _dot(own, own)
            if a > 0:
                for _ in range(2):
                    drift = (T[:, :a] @ own[:, :, None])[:, :, 0] * inverses[:, :a]
                    t -= (drift[:, None] @ T[:, :a])[:, 0]
                    np.multiply(t, mask, out=own)
                    before, tt, drifts = tt, _dot(own, own), drifts + drift
                    if (tt > 1e-4 * before).all():  # little cancelled, so once was enough
                        break
            T[:, a], inverse = t, self._inverse(a, tt, 1.0, _SMALLEST_SCORE)[:, None, None]
            q = (F @ own[:, :, None]) * inverse  # G x K x 1
            self.Q[:, a], more = q[:, :, 0], a + 1 < self.A
            if self.full or (more and S.shape[1] > 1):
                covariances = self._times_x(own[:, None])
                if self.full:
                    P[:, a] = (covariances * inverse)[:, 0]
                    R[:, a] = u / length[:, None] - (drifts[:, None] @ R[:, :a])[:, 0]
                S -= q * covariances
                if (np.einsum("gkj,gkj->g", S, S) >= _REFRESH * fresh).all():
                    F -= q * own[:, None]
                    continue
            if more:
                F -= q * own[:, None]
                S = self._times_x(F)
                fresh = np.einsum("gkj,gkj->g", S, S) if self.full or S.shape[1] > 1 else fresh
        return self._found(T[np.arange(G)[:, None], :, self.rows], P, R)

    def _removed(self) -> Floats:
        """G x H x r, whose cross-product is what X'X loses with the fold and the move of its centre."""
        held, sizes = self.x.held, self.real.sum(axis=1, keepdims=True)
        if not self.columns.mode.centres:
            return held
        share = (np.sqrt(1 + sizes / self.count) - 1) / sizes
        return held - (share * self.x.sums)[:, None] * self.real[:, :, None]

    def by_gram(self) -> FoldModels:
        """PLS on X'X less each fold's own part (Engstrom and Jensen): conjugate gradients, kept conjugate."""
        x, S, columns, weights = self.x, self.S, self.columns, self.columns.mode.weights
        (G, H, r), diagonal = x.held.shape, columns.original is not None
        if 2 * H > r:  # the folds are so large that a matrix for each is less than their rows
            own = x.held.transpose(0, 2, 1) @ x.held
            whole = own.sum(axis=0) if self.real.sum() == len(self.Y) else columns.values.T @ columns.values
            grams = np.subtract(whole, own, out=own)
        else:
            removed, gram = (
                self._removed(),
                columns.scaling.norms**2 if diagonal else columns.values.T @ columns.values,
            )
        P, R = np.empty((2, G, self.A, r))
        for a in range(self.A):
            w = _direction(S)
            length = np.sqrt(_dot(w, w))
            v = np.subtract(
                w, ((P[:, :a] @ w[:, :, None]).transpose(0, 2, 1) @ R[:, :a])[:, 0] if a else 0.0, out=R[:, a]
            )
            u = v * x.weight if weights else v
            if 2 * H > r:
                p = (u[:, None] @ grams)[:, 0] - self.count * _dot(u, x.center)[:, None] * x.center
            else:
                p, along = u * gram if diagonal else u @ gram, removed @ u[:, :, None]
                p -= along[:, 0] * removed[:, 0] if H == 1 else (along.transpose(0, 2, 1) @ removed)[:, 0]
            if weights:
                p *= x.weight
            inverse = self._inverse(a, _dot(v, p), length, columns.smallest)[:, None]
            covariance = S @ v[:, :, None]
            self.Q[:, a] = covariance[:, :, 0] * inverse
            np.multiply(p, inverse, out=P[:, a])
            S -= covariance * P[:, a, None]
        return self._found(None, P, R * x.weight[:, None] if weights else R)

    def by_downdating(self) -> FoldModels:
        """PCA or PCR without one row each, from X on its principal axes."""
        d = self.columns.scaling.norms**2
        count = min(self.A, len(d))
        P = np.zeros((len(self.S), self.A, len(d)))
        with np.errstate(all="ignore"):
            squares, vectors = downdated(d, self._removed()[:, 0], count)
        # Which of two equal eigenvalues comes first is for the refit to say.
        self.unsure |= bool((-np.diff(d[: count + 1]) < 1e-6 * d[: len(d) - 1][:count]).any())
        self.unsure |= (np.diff(squares, axis=1) > -1e-6 * squares[:, 1:]).any(axis=1)
        for a in range(count):
            live = self._inverse(a, squares[:, a], 1.0, self.columns.smallest) > 0
            P[live, a] = vectors[live, a]
        self.Q = P @ self.S.transpose(0, 2, 1) * self.inverses[:, :, None]
        return self._found(None, P, P)
