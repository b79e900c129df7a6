"""What may stand between dollar signs, with its plain text, and what may not."""

FORMULAS = {
    r"\theta=1/2": "θ=1/2",
    r"\|Ax-b\|_2 \le 10^{-6}": "‖Ax-b‖_2 ≤ 10^-6",
    r"\frac{1}{1+\xi}": "1/(1+ξ)",
    r"\tfrac12 \mathbb{R}^n": "1/2 R^n",
    r"x_\mathrm{true}^\top": "x_true^T",
    r"\left\lfloor m/\beta \right\rfloor": "⌊ m/β ⌋",
    r"\sigma_{\min}(A) > |t|": "σ_min(A) > |t|",
}
NOT_FORMULAS = [
    *(
        r"\input{/etc/passwd}",
        r"\write18{ls}",
        r"\csname input\endcsname a",
        "^^5cinput a",
        r"\def\x{1}",
        r"\catcode`a",
    ),
    *(r"\openin1=a", r"\foo", r"\frac{1}", "x^", "x^1^2", "{x", "x}", "a%b", "a&b", "a#b", r"\left(x", r"\\", "é"),
]
