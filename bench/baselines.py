"""What platebend is timed against: well-written NumPy for a uniformly loaded SSSS plate."""

import numpy as np


def levy_factors(plate, q, y, terms):
    """Each odd mode's wavenumber, and the factors [point, mode] of its sine or cosine."""
    alpha = np.arange(1, 2 * terms, 2) * np.pi / plate.a
    half, t = alpha * plate.b / 2, np.outer(y - plate.b / 2, alpha)
    # cosh(t) and sinh(t) over cosh(half). The floor keeps slow subnormal numbers away.
    rising, falling = np.exp(np.maximum(t - half, -200)), np.exp(np.maximum(-t - half, -200))
    scale = 1 / (1 + np.exp(np.maximum(-2 * half, -200)))
    cosh, sinh = (rising + falling) * scale, (rising - falling) * scale
    lead = 1 + half * np.tanh(half) / 2
    shape = 1 - lead * cosh + t * sinh / 2
    load = 4 * q / (plate.a * alpha)
    bend = shape - 1 + cosh
    return alpha, {
        "w": load / (plate.D * alpha**4) * shape,
        "Mx": load / alpha**2 * (shape - plate.nu * bend),
        "My": load / alpha**2 * (plate.nu * shape - bend),
        "Mxy": (plate.nu - 1) * load / alpha**2 * ((0.5 - lead) * sinh + t * cosh / 2),
        "Qx": load / alpha * (1 - cosh),
        "Qy": -load / alpha * sinh,
    }


def numpy_grid(plate, q, nx, ny, terms=500):
    """Lévy's series as one matrix product per field."""
    alpha, factors = levy_factors(plate, q, np.linspace(0, plate.b, ny), terms)
    angles = np.outer(alpha, np.linspace(0, plate.a, nx))
    sines, cosines = np.sin(angles), np.cos(angles)
    return {name: f @ (cosines if name in ("Mxy", "Qx") else sines) for name, f in factors.items()}


def numpy_points(plate, q, x, y, terms=100, chunk=256):
    """Lévy's series point by point, in chunks that stay in the cache."""
    values = {}
    for start in range(0, len(x), chunk):
        part = slice(start, start + chunk)
        alpha, factors = levy_factors(plate, q, y[part], terms)
        angles = np.outer(x[part], alpha)
        sines, cosines = np.sin(angles), np.cos(angles)
        for name, factor in factors.items():
            table = cosines if name in ("Mxy", "Qx") else sines
            values.setdefault(name, np.empty(len(x)))[part] = np.einsum("ij,ij->i", factor, table)
    return values


def numpy_navier(plate, q, nx, ny, last=100):
    """Navier's series over the odd m, n up to `last`, as two matrix products per field."""
    modes = np.arange(1, last + 1, 2)
    alpha, gamma = modes * np.pi / plate.a, modes[:, None] * np.pi / plate.b
    square = alpha**2 + gamma**2
    w = 16 * q / (np.pi**2 * modes * modes[:, None] * square**2)
    along, across = np.outer(alpha, np.linspace(0, plate.a, nx)), np.linspace(0, plate.b, ny)
    sx, cx, sy, cy = (
        np.sin(along),
        np.cos(along),
        np.sin(gamma * across).T,
        np.cos(gamma * across).T,
    )
    return {
        "w": sy @ (w / plate.D @ sx),
        "Mx": sy @ (w * (alpha**2 + plate.nu * gamma**2) @ sx),
        "My": sy @ (w * (gamma**2 + plate.nu * alpha**2) @ sx),
        "Mxy": cy @ ((plate.nu - 1) * w * alpha * gamma @ cx),
        "Qx": sy @ (w * alpha * square @ cx),
        "Qy": cy @ (w * gamma * square @ sx),
    }
