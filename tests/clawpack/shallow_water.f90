! Subcritical shallow water over a bed aux(1), with f-waves and gravity in cparam.
subroutine rp1(maxm, meqn, mwaves, maux, mbc, mx, ql, qr, auxl, auxr, wave, s, amdq, apdq)
  implicit none
  integer :: maxm, meqn, mwaves, maux, mbc, mx, i
  double precision, dimension(meqn, 1-mbc:maxm+mbc) :: ql, qr, amdq, apdq
  double precision, dimension(maux, 1-mbc:maxm+mbc) :: auxl, auxr
  double precision :: wave(meqn, mwaves, 1-mbc:maxm+mbc), s(mwaves, 1-mbc:maxm+mbc)
  double precision :: h(2), hu(2), mass, momentum, gravity
  common /cparam/ gravity

  do i = 2 - mbc, mx + mbc
    h = [qr(1, i-1), ql(1, i)]
    hu = [qr(2, i-1), ql(2, i)]
    if (any(h <= 0)) stop
    s(:, i) = sum(hu / sqrt(h)) / sum(sqrt(h)) + [-1, 1] * sqrt(gravity * sum(h) / 2)
    mass = hu(2) - hu(1)
    momentum = hu(2)**2 / h(2) - hu(1)**2 / h(1) &
               + gravity * sum(h) / 2 * (h(2) - h(1) + auxl(1, i) - auxr(1, i-1))
    wave(1, :, i) = [s(2, i) * mass - momentum, momentum - s(1, i) * mass] / (s(2, i) - s(1, i))
    wave(2, :, i) = s(:, i) * wave(1, :, i)
    amdq(:, i) = wave(:, 1, i)
    apdq(:, i) = wave(:, 2, i)
  end do
end subroutine
