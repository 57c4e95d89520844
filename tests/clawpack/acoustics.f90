! Acoustics with aux = (rho, c), in 1D and 2D. Like many older routines, it keeps a static work
! array of a fixed size.
subroutine rpn2(ixy, maxm, meqn, mwaves, maux, mbc, mx, ql, qr, auxl, auxr, wave, s, amdq, apdq)
  implicit none
  integer :: ixy, maxm, meqn, mwaves, maux, mbc, mx, i, n
  double precision, dimension(meqn, 1-mbc:maxm+mbc) :: ql, qr, amdq, apdq
  double precision, dimension(maux, 1-mbc:maxm+mbc) :: auxl, auxr
  double precision :: wave(meqn, mwaves, 1-mbc:maxm+mbc), s(mwaves, 1-mbc:maxm+mbc), dp, du
  double precision, save :: z(-1:102)

  if (mx > 100 .or. mbc > 2) stop 'the row is too long'
  n = 1 + ixy
  z(1-mbc:mx+mbc) = auxl(1, :mx+mbc) * auxl(2, :mx+mbc)
  do i = 2 - mbc, mx + mbc
    dp = ql(1, i) - qr(1, i-1)
    du = ql(n, i) - qr(n, i-1)
    wave(:, :, i) = 0
    wave(n, 1, i) = (z(i) * du - dp) / (z(i-1) + z(i))
    wave(n, 2, i) = (z(i-1) * du + dp) / (z(i-1) + z(i))
    wave(1, :, i) = [-z(i-1), z(i)] * wave(n, :, i)
    s(:, i) = [-auxr(2, i-1), auxl(2, i)]
    amdq(:, i) = s(1, i) * wave(:, 1, i)
    apdq(:, i) = s(2, i) * wave(:, 2, i)
  end do
end subroutine

subroutine rp1(maxm, meqn, mwaves, maux, mbc, mx, ql, qr, auxl, auxr, wave, s, amdq, apdq)
  implicit none
  integer :: maxm, meqn, mwaves, maux, mbc, mx
  double precision, dimension(*) :: ql, qr, auxl, auxr, wave, s, amdq, apdq

  call rpn2(1, maxm, meqn, mwaves, maux, mbc, mx, ql, qr, auxl, auxr, wave, s, amdq, apdq)
end subroutine
